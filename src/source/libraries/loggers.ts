import type { Row } from "./row.js";

const LEVEL = "{log,trace,debug,verbose,silly,http,info,notice,warn,warning,error,fatal}";

export const LOGGERS: Row[] = [
  { packages: "globalThis", path: "console.*", role: "logs" },
  { packages: "pino winston bunyan log4js loglevel consola signale tslog npmlog", path: `**.${LEVEL}`, role: "logs" },
  { packages: "@nestjs/common nestjs-pino", path: `{,Console,Pino}Logger{,()}.${LEVEL}`, role: "logs" },
  { packages: "debug", path: "{(),().extend()}", role: "logs" },
  { packages: "@sentry/*", path: "{captureException,captureMessage,addBreadcrumb,setContext,setExtra}", role: "logs" },
];

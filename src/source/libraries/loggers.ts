import type { Row } from "./row.js";

const LEVEL = "{log,trace,debug,verbose,silly,http,info,notice,warn,warning,error,fatal}";
const BY_LEVEL = { path: `**.${LEVEL}`, role: "logs" } as const;

export const LOGGERS: Row[] = [
  { packages: "globalThis", path: "console.*", role: "logs" },
  { name: "pino", word: "pino", packages: "pino", ...BY_LEVEL },
  { name: "winston", word: "winston", packages: "winston", ...BY_LEVEL },
  { name: "bunyan", packages: "bunyan", ...BY_LEVEL },
  { name: "log4js", packages: "log4js", ...BY_LEVEL },
  { name: "consola", packages: "consola", ...BY_LEVEL },
  { packages: "loglevel signale tslog npmlog", ...BY_LEVEL },
  { packages: "@nestjs/common nestjs-pino", path: `{,Console,Pino}Logger{,()}.${LEVEL}`, role: "logs" },
  { packages: "debug", path: "{(),().extend()}", role: "logs" },
  { packages: "@sentry/*", path: "{captureException,captureMessage,addBreadcrumb,setContext,setExtra}", role: "logs" },
];

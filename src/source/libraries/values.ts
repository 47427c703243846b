import type { Row } from "./row.js";

/** What a flow must know of code that it cannot read. Any other call is taken to hand on what it is given. */
export const VALUES: Row[] = [
  {
    packages: "globalThis",
    path: "{Number,Boolean,BigInt,Date,Math,parseInt,parseFloat,isNaN,isFinite,Array.isArray}.**",
    role: "carries nothing",
  },
  { packages: "crypto bcrypt bcryptjs argon2 md5 uuid dayjs moment luxon date-fns", role: "carries nothing" },
  { packages: "fs fs-extra child_process redis ioredis", role: "carries nothing" },
  { packages: "lodash lodash-es", path: "{toNumber,toInteger,toSafeInteger,clamp,size,is*}", role: "carries nothing" },
  { packages: "next/headers", path: "{headers,cookies}", role: "reads request" },
  { packages: "hono/cookie", path: "getCookie", role: "reads request" },
];

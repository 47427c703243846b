import type { Row } from "./row.js";

/** What a flow must know of code that it cannot read. What any other package gives back is in doubt. */
export const VALUES: Row[] = [
  {
    packages: "globalThis",
    path: "{Number,Boolean,BigInt,Date,Math,parseInt,parseFloat,isNaN,isFinite,Array.isArray}.**",
    role: "carries nothing",
  },
  { packages: "crypto bcrypt bcryptjs argon2 md5 uuid dayjs moment luxon date-fns", role: "carries nothing" },
  // What a signed token says, the server has written.
  { packages: "jsonwebtoken jose", path: "{verify,jwtVerify,sign}", role: "carries nothing" },
  { packages: "fs fs-extra child_process redis ioredis", role: "carries nothing" },
  { packages: "lodash lodash-es", path: "{toNumber,toInteger,toSafeInteger,clamp,size,is*}", role: "carries nothing" },
  { packages: "next/headers", path: "{headers,cookies}", role: "reads request" },
  { packages: "hono/cookie", path: "getCookie", role: "reads request" },
];

import type { Row } from "./row.js";

export const VALIDATORS: Row[] = [
  {
    packages: `zod joi @hapi/joi yup ajv valibot superstruct arktype io-ts typia validatorjs validate.js fastest-validator
      jsonschema @vinejs/vine @sinclair/typebox drizzle-zod`,
    path: "**.{parse,safeParse,validate,isValid,assert,attempt,check,Check,decode,cast,is}{,Async,Sync}",
    role: "validates",
  },
  // A compiled schema is called itself.
  { packages: "ajv fastest-validator typia", path: "**.{compile,getSchema,createValidate}()", role: "validates" },
  { packages: "class-validator", path: "{validate,validateSync,validateOrReject}", role: "validates" },
  { packages: "express-openapi-validator", role: "validates", unless: { validateRequests: false } },
  { packages: "celebrate hono/validator @hono/*-validator express-*valid* koa-*valid*", role: "validates" },
  // These throw unless their first argument holds.
  {
    packages: "assert invariant tiny-invariant @epic-web/invariant http-assert",
    path: "{,ok,strict,invariant*}",
    role: "asserts",
  },
  { packages: "@conform-to/*", path: "parse*", role: "validates" },
  { packages: "sveltekit-superforms", path: "superValidate*", role: "validates" },
  {
    packages: "zodix h3-zod remix-hook-form @rvf/* zod-form-data",
    path: "**.{parse*,*Parse*,*Validated*,validate}",
    role: "validates",
  },
  { packages: "effect @effect/schema", path: "**.decodeUnknown*()", role: "validates" },
  { packages: "zod valibot", path: "{,z.,v.}{any,unknown}().**", role: "accepts anything" },
  { packages: "joi @hapi/joi yup", path: "{any,mixed}().*", role: "accepts anything" },
  { packages: "qs query-string json5 jwt-decode", role: "converts" },
  { packages: "jsonwebtoken", path: "decode", role: "converts" },
  {
    packages: `@modelcontextprotocol/* @trpc/* @connectrpc/* @apollo/* @simplewebauthn/* @octokit/webhooks* @slack/bolt
      *graphql* *saml* *oauth* *oidc* *openid* *scim* *json-rpc* *jsonrpc* jayson better-auth svix web-push telegraf grammy`,
    role: "speaks protocol",
  },
];

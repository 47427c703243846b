import { it } from "vitest";
import { checking } from "../support/marked.js";
import { express, hono, nest } from "../support/servers.js";

const check = checking("no-credentials-in-query");

it("finds credentials, and spares links and cursors", () =>
  check(
    express(`app.use((req, res, next) => { auth(req.query.access_token); next(); }); ✗
      app.get("/a", (req) => { const { apiKey, pageToken, key } = req.query; use(apiKey, pageToken, key); }); ✗
      app.get("/verify-email", (req) => use(req.query.token));`),
  ));

it("knows other ways to read the query", () =>
  check({
    ...hono('app.get("/a", (c) => use(c.req.query("password"))); ✗'),
    "app/api/a/route.ts":
      'export function GET(request) { const { searchParams } = new URL(request.url);\nuse(searchParams.get("api_key")); } ✗',
  }));

it("says once that a token is read, and spares middleware that is only for links", () =>
  check(
    express(`app.get("/a", (req, res) => { if (req.query.token) ✗
        use(req.query.token); });
      const signed = (req, res, next) => next(check(req.query.token));
      app.get("/feed.rss", signed, f);`),
  ));

it("spares a token that is signed for one purpose", () =>
  check(
    express(`app.get("/files/:id", (req) => verifyJwt(req.query.jwt));
      app.get("/copies/:id", (req) => decodeCopyToken(req.query.token));
      app.get("/orders", (req) => verifyAccessToken(req.query.token)); ✗`),
  ));

it("spares a token that is read as one made for links", () =>
  check(
    express(`app.get("/a", (req, res) => { const { token } = req.query; res.json(verifyShareToken(token) ?? req.headers.authorization); });
      app.get("/c", (req, res) => res.json(findBy("publicToken", req.query.token) ?? req.headers.authorization));
      app.get("/b", (req, res) => res.json([findUser(req.query.token), verifyShareToken(req.headers.authorization)])); ✗`),
  ));

it("allows the parameters that it is told of", () =>
  check(express('app.get("/a", (req) => use(req.query.apikey,\nreq.query.token)); ✗'), { allow: ["apikey"] }));

it.each([
  ["@UseGuards(KeyGuard) @Get() list() {}", ""],
  ["@Get() list() {}", "app.useGlobalGuards(new KeyGuard());"],
])("reads a NestJS guard: %s %s", async (member, setUp) => {
  const files = nest(member, setUp, 'import { KeyGuard } from "./guard";');
  await check({
    ...files,
    "main.ts": `import { KeyGuard } from "./guard"; ${files["main.ts"]}`,
    "guard.ts": `export class KeyGuard { canActivate(context) {
      const request = context.switchToHttp().getRequest();
      return knows(request.headers.key ?? request.query.apiKey); } } ✗`,
  });
});

it("reads the request that a Passport guard picks, where a factory provides the guard", () =>
  check({
    ...nest("@Get() list() {}"),
    "root.ts": `import { APP_GUARD } from "@nestjs/core"; import { AuthGuard } from "@nestjs/passport";
      class Guard extends AuthGuard("jwt") { getRequest(context) {
        use(context.switchToHttp().getRequest().query.access_token); } } ✗
      export const providers = [{ provide: APP_GUARD, useFactory: () => new Guard() }];`,
  }));

it("sees a token in a copy of the query", () =>
  check({
    "package.json": '{ "dependencies": { "next": "*" } }',
    "app/api/pets/route.ts": `export function GET(request) {
      const { page, token } = Object.fromEntries(request.nextUrl.searchParams); ✗
      return Response.json(list(page, token));
    }`,
  }));

it("sees a token in a URL that Node parses", () =>
  check(
    express(
      `import url from "node:url"; app.get("/a", (req) => { const { token } = url.parse(req.url, true).query; }); ✗`,
    ),
  ));

it("takes a token that is only shown for no credential", () =>
  check(
    express(`app.get("/a", (req, res) => res.json({ price: \`9 \${req.query.token}\` }));
      app.get("/b", async (req, res) => res.json({ of: req.query.token, pets: await petsOf(req.query.token) })); ✗`),
  ));

import type { Row } from "./row.js";

/** Middleware that asks nobody who they are, and checks no field. */
export const MIDDLEWARE: Row[] = [
  {
    packages: `express body-parser cookie-parser cookie-session compression cors helmet hpp morgan pino-http multer
      express-fileupload express-session express-rate-limit express-slow-down express-mongo-sanitize xss-clean csurf
      method-override connect-* serve-* response-time nocache
      koa-body koa-bodyparser koa-compress koa-helmet koa-logger koa-ratelimit koa-session koa-static koa-useragent @koa/*
      @nestjs/throttler @nestjs/platform-express @nestjs/cache-manager @sentry/*
      hono/cors hono/logger hono/body-limit hono/cache hono/compress hono/csrf hono/etag hono/secure-headers hono/timeout
      hono-rate-limiter`,
    role: "lets all pass",
  },
  { packages: "cors @koa/cors koa-cors koa2-cors hono/cors @fastify/cors fastify-cors", role: "allows origins" },
  // These run the one function that they are given, for every request.
  { packages: "express-async-handler express-async-wrap async-middleware", path: "{,wrap}()", role: "wraps" },
  { packages: "hono/factory", path: "**.createMiddleware()", role: "wraps" },
  // These load who is signed in, and turn nobody away.
  { packages: "passport koa-passport @fastify/passport", path: "**.{initialize,session}()", role: "lets all pass" },
  { packages: "@fastify/jwt @fastify/auth @fastify/session @fastify/secure-session", path: "", role: "lets all pass" },
  { packages: "@clerk/* @hono/clerk-auth", path: "{clerkMiddleware(),clerkPlugin}", role: "lets all pass" },
];

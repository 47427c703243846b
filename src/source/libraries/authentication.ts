import type { Row } from "./row.js";

export const AUTHENTICATION: Row[] = [
  // Guards: they answer or throw when the caller is a stranger.
  { packages: "passport koa-passport @fastify/passport", path: "**.authenticate.**", role: "authenticates" },
  { packages: "@nestjs/passport", path: "AuthGuard.**", role: "authenticates" },
  { packages: "express-jwt", role: "authenticates", unless: { credentialsRequired: false } },
  { packages: "koa-jwt", role: "authenticates", unless: { passthrough: true } },
  { packages: "express-openid-connect", role: "authenticates", unless: { authRequired: false } },
  {
    packages: `express-basic-auth express-oauth2-jwt-bearer connect-ensure-login koa-basic-auth keycloak-connect
      nest-keycloak-connect @fastify/bearer-auth hono/basic-auth hono/bearer-auth hono/jwk`,
    role: "authenticates",
  },
  { packages: "hono/jwt", path: "{jwt,verify}.**", role: "authenticates" },
  { packages: "@clerk/*", path: "**.{requireAuth,ClerkExpressRequireAuth,protect}.**", role: "authenticates" },
  { packages: "@auth0/nextjs-auth0", path: "**.withApiAuthRequired.**", role: "authenticates" },
  {
    packages: "supertokens-node",
    path: "**.verifySession.**",
    role: "authenticates",
    unless: { sessionRequired: false },
  },
  { packages: "jsonwebtoken", path: "verify", role: "authenticates" },
  { packages: "jose", path: "{jwtVerify,jwtDecrypt}", role: "authenticates" },
  { packages: "@nestjs/jwt", path: "JwtService().{verify,verifyAsync}", role: "authenticates" },
  { packages: "firebase-admin", path: "**.{verifyIdToken,verifySessionCookie}", role: "authenticates" },
  { packages: "stripe", path: "**.{constructEvent,constructEventAsync}", role: "authenticates" },
  // These tell who is calling. It takes a test of the answer to refuse anyone.
  { packages: "next-auth", path: "**.{getServerSession,getSession,getToken,auth}.**", role: "identifies" },
  { packages: "@clerk/* @hono/clerk-auth", path: "{auth,getAuth,currentUser}.**", role: "identifies" },
  { packages: "better-auth @auth0/nextjs-auth0", path: "**.getSession.**", role: "identifies" },
  { packages: "@supabase/*", path: "**.auth.{getUser,getSession,getClaims}.**", role: "identifies" },
  { packages: "iron-session", path: "getIronSession.**", role: "identifies" },
  { packages: "basic-auth", role: "identifies" },
  { packages: "next/headers", path: "cookies.**", role: "identifies" },
  { packages: "$app/server", path: "getRequestEvent().{locals,cookies}.**", role: "identifies" },
  { packages: "@remix-run/* react-router", path: "create*SessionStorage().getSession.**", role: "identifies" },
  { packages: "h3 globalThis", path: "{useSession,getUserSession}.**", role: "identifies" },
  { packages: "hono/cookie", path: "{getCookie,getSignedCookie}.**", role: "identifies" },
];

import type { Row } from "./row.js";

/** Nitro imports h3's functions unasked. */
const H3 = "h3 nitro nitropack #imports globalThis";

const H3_MEMBERS = {
  body: "read{Body,FormData}",
  query: "getQuery",
  params: "getRouterParam{,s}",
  headers: "get{,Request}Header{,s}",
  cookies: "{getCookie,parseCookies}",
  url: "getRequestURL",
  "valid()": "{readValidatedBody,getValidatedQuery,getValidatedRouterParams}",
};

/** Functions that read a request, answer it, or hand it to other routes. */
export const EXCHANGES: Row[] = [
  ...Object.entries(H3_MEMBERS).map(([member, path]): Row => ({ packages: H3, path, role: "reads member", member })),
  {
    packages: H3,
    path: "{define{,Cached}EventHandler,defineHandler,eventHandler,cachedEventHandler}()",
    role: "wraps",
  },
  { packages: "astro astro:middleware", path: "defineMiddleware()", role: "wraps" },
  { packages: "@trpc/server", path: "**.middleware()", role: "wraps" },
  { packages: "next-safe-action", path: "createMiddleware().define()", role: "wraps" },
  { packages: "react", path: "cache()", role: "wraps" },
  {
    packages: "next/navigation",
    path: "{redirect,permanentRedirect,notFound,unauthorized,forbidden}",
    role: "throws reply",
  },
  { packages: "@sveltejs/kit", path: "{error,redirect}", role: "throws reply" },
  { packages: "@trpc/server/adapters/* @hono/trpc-server", role: "serves routes" },
  { packages: "hono @hono/*", path: "{handle.**,**.fetch}", role: "serves routes" },
  { packages: "react-router @react-router/* @remix-run/*", path: "createRequestHandler.**", role: "serves routes" },
];

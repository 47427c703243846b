import { express } from "./express.js";
import { fastify } from "./fastify.js";
import type { Framework } from "./framework.js";
import { hono } from "./hono.js";
import { koa } from "./koa.js";
import { nest } from "./nest.js";

export const FRAMEWORKS: readonly Framework[] = [fastify, koa, hono, express, nest];

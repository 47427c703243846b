/** One-file servers. `code` starts on the first line, so that marks and fixes read as they are written. */
export const express = (code) => ({ "app.js": `import express from "express"; const app = express(); ${code}` });
export const fastify = (code) => ({ "app.js": `import Fastify from "fastify"; const app = Fastify(); ${code}` });
export const hono = (code) => ({ "app.ts": `import { Hono } from "hono"; const app = new Hono(); ${code}` });
export const koa = (code) => ({ "app.js": `import Router from "@koa/router"; const app = new Router(); ${code}` });

export const nest = (members, setUp = "", declarations = "") => ({
  "pets.ts": `import { Body, Controller, Get, HttpCode, Post, Query, Res, UseGuards, UsePipes, ValidationPipe, BadRequestException } from "@nestjs/common"; ${declarations}
    @Controller("pets") export class Pets { ${members} }`,
  "main.ts": `import { NestFactory } from "@nestjs/core"; import { ValidationPipe } from "@nestjs/common";
    async function start() { const app = await NestFactory.create(Root); ${setUp} } start();`,
});

/** An Express route whose handler has this body. */
export const handling = (body, route = 'post("/pets"') =>
  express(`app.${route}, async (req, res, next) => {${body}});`);

export const PRISMA = 'import { PrismaClient } from "@prisma/client"; const db = new PrismaClient();';

/** An OpenAPI 3 document. `paths` is indented by the caller, and `rest` follows it at the top level. */
export const openapi = (paths, rest = "") => `openapi: 3.1.0\nservers: [{ url: /v1 }]\npaths:${paths}\n${rest}\n`;

/** A response with this JSON schema, in YAML's flow style. */
export const json = (schema) => `{ content: { application/json: { schema: ${schema} } } }`;

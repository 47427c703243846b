import type { Project } from "../../../source/project/project.js";
import type { Declaration, Hook } from "../routing/router.js";
import { astro } from "./astro.js";
import { bun } from "./bun.js";
import { deno } from "./deno.js";
import { next } from "./next.js";
import { nitro, nuxt } from "./nitro.js";
import { reactRouter } from "./react-router.js";
import { serverActions } from "./server-actions.js";
import type { EndpointStyle } from "./style.js";
import { svelteKit } from "./sveltekit.js";
import { trpc } from "./trpc.js";
import { vercel } from "./vercel.js";
import { workers } from "./workers.js";

export const STYLES: readonly EndpointStyle[] = [
  ...[next, svelteKit, nuxt, nitro, astro, reactRouter, vercel],
  ...[serverActions, trpc],
  ...[workers, deno, bun],
];

/** Whether a framework serves a file for where it lies, whatever its text. */
export function isServedByPlace(project: Project, name: string): boolean {
  return STYLES.some((style) => !style.signs && style.owns?.(project, name));
}

export function pathByPlace(project: Project, name: string): string | undefined {
  return STYLES.map((style) => style.pathOf?.(project, name)).find((path) => path !== undefined);
}

/** What a framework itself runs before a route. That holds also for the routes of a router that is made in one of its files. */
export function hooksBefore({ hooks, call }: Declaration): Hook[] {
  return hooks?.() ?? STYLES.flatMap((style) => style.hooksAt?.(call.frame) ?? []);
}

import { lazy } from "../../package.js";
import { DATABASES } from "../../source/libraries/databases.js";
import { mainPackageOf } from "../../source/libraries/index.js";
import { LOGGERS } from "../../source/libraries/loggers.js";
import { enumerate, quote, words } from "../../source/text/phrases.js";
import { type Clause, every, inWords, type Wording, wordings } from "./clause.js";
import { MUST, splitList } from "./vocabulary.js";

const LIBRARIES = [...DATABASES.filter(({ isDriver }) => !isDriver), ...LOGGERS].flatMap((row) =>
  row.word ? [[row.word, mainPackageOf(row)] as const] : [],
);

/** What people call a technology, where that is not its package's name. `|` parts the packages that would do. */
const NAMED: Record<string, string> = {
  "next.js": "next",
  nextjs: "next",
  "nuxt.js": "nuxt",
  "react.js": "react",
  "vue.js": "vue",
  "express.js": "express",
  "react native": "react-native",
  angular: "@angular/core",
  sveltekit: "@sveltejs/kit",
  nestjs: "@nestjs/core",
  "nest.js": "@nestjs/core",
  docusaurus: "@docusaurus/core",
  eleventy: "@11ty/eleventy",
  capacitor: "@capacitor/core",
  tauri: "@tauri-apps/*",
  "tailwind css": "tailwindcss | @tailwindcss/* | @nuxtjs/tailwindcss",
  tailwind: "tailwindcss | @tailwindcss/* | @nuxtjs/tailwindcss",
  "material ui": "@mui/material",
  "material-ui": "@mui/material",
  mui: "@mui/material",
  "ant design": "antd",
  "chakra ui": "@chakra-ui/react",
  "radix ui": "@radix-ui/* | radix-ui",
  "framer motion": "framer-motion | motion",
  "redux toolkit": "@reduxjs/toolkit",
  redux: "redux | @reduxjs/toolkit",
  "react router": "react-router | react-router-dom",
  "react hook form": "react-hook-form",
  "react query": "@tanstack/react-query | react-query",
  "tanstack query": "@tanstack/*-query",
  "tanstack router": "@tanstack/*-router",
  "vue router": "vue-router",
  trpc: "@trpc/*",
  ...Object.fromEntries(LIBRARIES.filter(([word, name]) => word !== name)),
  prisma: "prisma | @prisma/client",
  "better auth": "better-auth",
  "nextauth.js": "next-auth",
  nextauth: "next-auth",
  "react testing library": "@testing-library/react",
  playwright: "@playwright/test | playwright",
  biome: "@biomejs/biome",
  turborepo: "turbo",
  jest: "jest | jest-expo | react-scripts",
  "three.js": "three",
  "element plus": "element-plus",
  "testing library": "@testing-library/*",
  supabase: "@supabase/*",
  "chart.js": "chart.js",
  "react navigation": "@react-navigation/*",
  "expo router": "expo-router",
  "apollo client": "@apollo/client",
  sentry: "@sentry/*",
  clerk: "@clerk/*",
};
const SAME = words(`
  react vue svelte nuxt astro express fastify koa hono electron expo vite webpack esbuild typescript tailwindcss styled-components
  zustand jotai pinia mobx swr zod yup joi valibot axios dayjs date-fns luxon
  vitest mocha cypress supertest miniflare eslint prettier storybook husky wrangler react-router-dom recharts i18next
  chai sinon msw echarts class-validator passport firebase socket.io lucide-react rollup tsup oxlint sass commander helmet ioredis bullmq`);
const NAME = [...new Set([...Object.keys(NAMED), ...SAME, ...LIBRARIES.map(([word]) => word)])]
  .sort((a, b) => b.length - a.length)
  .join("|")
  .replaceAll(".", "\\.");
/** What may follow a name and still mean that package: a purpose, a remark, or a word for what it is. */
const ITEM = lazy(
  () =>
    new RegExp(
      `^(?<name>${NAME})(?: orm| framework| library)?(?: ?\\(?v?(?<version>\\d+(?:\\.\\d+){0,2})(?:\\.x)?(?<orLater>\\+| or (?:later|higher|newer|above))?\\)?)?(?<rest>$| \\(.*| (?:for|as|to|with|in|on|exclusively|only|utility|schemas?|app router)\\b.*)`,
      "i",
    ),
);

const ROLES = words(`
  & and api app application assertions icons mocking navigation monitoring auth authentication backend build builder bundler charts client code component components core css data database desktop e2e
  end-to-end fetching form formatter formatting forms framework frameworks frontend http i18n integration language languages layer library libraries linter linting logging
  management mobile monorepo orm primary quality router routing runner runtime schema server site stack state static style styles styling system tech test testing tests tool tooling tools ui unit validation version web`);

/** Whether a label says what a technology is for, as "UI library" does. */
function isRole(label: string): boolean {
  return label
    .toLowerCase()
    .split(/[ /]+/)
    .every((word) => ROLES.has(word));
}

const VERB = `(?:${MUST} |always )?(?:uses?|rel(?:y|ies) on|(?:be |is |are )?(?:built|written|implemented|styled|formatted|linted|run) (?:with|in|using|on)|via)`;
/** What makes a name one choice among several, or no demand at all. */
export const HEDGE =
  /\b(?:e\.g|such as|like|equivalent|similar|optional\w*|recommended|prefer\w*|if|when|where|unless|consider\w*|future|planned|may|can|legacy|deprecated|migrat\w+|tbd|etc)\b|\(via /i;
/** What a list may open with and still be a stack, though no manifest shows it. */
const PLATFORM = /^(?:node(?:\.?js)?|bun|postgres(?:ql)?|mysql|sqlite|mongodb)(?: v?[\d.x+]+)?$/i;
const RUNNERS: Record<string, string[]> = {
  vitest: ["vitest"],
  jest: ["jest", "@jest/globals"],
  mocha: ["mocha"],
  ava: ["ava"],
};
const GROUNDS = [{ name: "package.json", globs: ["**/package.json"] }];

function requiring(entries: string[], isPartial: boolean): Clause {
  const named = (entry: string): string => entry.split(" | ").map(quote).join(" or ");
  const reports = `a project that does not depend on ${enumerate(entries.map(named))}`;
  return {
    keys: { use: "dependencies", options: { require: entries } },
    reports,
    isPartial,
    survives: "places",
    grounds: GROUNDS,
  };
}

/** "Tests are written with Vitest", which also keeps the other runners out. */
const testRunner = inWords(
  {
    needs: [/\btest(?:s|ing)?\b/i, /\b(?:vitest|jest|mocha)\b/i],
    words:
      "vitest jest mocha test tests testing unit integration component written write run runs runner framework as only",
  },
  (sentence) => {
    const [runner = "", other] = new Set(sentence.toLowerCase().match(/\b(?:vitest|jest|mocha)\b/g));
    if (other !== undefined || /^(?:run|jest|vitest|mocha) \w+ tests$/i.test(sentence)) return undefined;
    const rivals = Object.keys(RUNNERS).filter((name) => name !== runner);
    const common = { survives: "tests" as const, grounds: GROUNDS };
    return [
      {
        ...common,
        keys: { use: "dependencies", options: { require: [NAMED[runner] ?? runner], deny: rivals } },
        reports: `a project that depends on another test runner than ${runner}`,
      },
      {
        ...common,
        keys: { use: "restricted-imports", options: { deny: rivals.flatMap((name) => RUNNERS[name] ?? []) } },
        reports: "imports of one",
        exclude: ["**/{fixtures,templates,examples}/"],
      },
    ];
  },
);

/** "Framework: Next.js 15" and "Forms must use Zod". All that can be seen is that the project depends on it. */
const technologies = wordings(
  [`(?:(?<label>[\\w &/-]{2,40}): )?(?:(?<subject>(?:[\\w-]+ ){1,5}?)??(?<verb>${VERB}) )?(?<list>.+)`],
  ({ label, subject, verb, list = "" }) => {
    const isDenied = /\b(?:no|not|never|avoid|most|some|only)\b/i.test(subject ?? "");
    if (
      (label === undefined ? verb === undefined : !isRole(label)) ||
      isDenied ||
      HEDGE.test(`${subject ?? ""}${list}`)
    )
      return undefined;
    const [wanted = "", denied] = list
      .replaceAll("`", "")
      .split(/,? \(?(?:not|never|no|instead of|rather than|over) /i);
    const items = /, or /.test(wanted)
      ? [wanted.replace(/,(?: or)? /g, " or ")]
      : wanted.split(/(?:,? and |, | \+ | & | with )(?![^()]*\))/i);
    const read = items.map(readItem);
    if (!read[0] && !(PLATFORM.test(items[0] ?? "") && read.some(Boolean))) return undefined;
    const isWhole = subject === undefined && denied === undefined && read.every((item) => item?.isBare);
    const entries = [...new Set(read.flatMap((item) => item?.entry ?? []))];
    // Whoever writes of TypeScript has it, so that alone would catch nothing.
    return entries.join() === "typescript" ? undefined : [requiring(entries, !isWhole)];
  },
);

function readItem(item: string): { entry: string; isBare: boolean } | undefined {
  const choices = every(
    item.split(/(?: or (?!later|higher|newer|above)| ?\/ ?(?=[A-Z][a-z]))(?![^()]*\))/),
    (choice) => ITEM().exec(choice)?.groups,
  );
  const entries = choices?.flatMap(({ name = "", version, orLater }) => {
    const versions = version && (orLater ? `>=${version}` : version.includes(".") ? `^${version}` : version);
    // A version is that of the first package, and says nothing of a wrapper's.
    return (NAMED[name.toLowerCase()] ?? name.toLowerCase())
      .split(" | ")
      .map((each, index) => (versions && index === 0 && !each.endsWith("/*") ? `${each}@${versions}` : each));
  });
  // To depend on TypeScript is not yet to write in it.
  const isBare = choices?.every(({ name = "", rest }) => rest === "" && !/typescript/i.test(name)) ?? false;
  return entries && { entry: entries.join(" | "), isBare };
}

const dependencies = wordings([`(?:the project ${MUST} )?depends? on (?<list>\`.+\`)`], ({ list = "" }) => {
  const entries = / or /.test(list)
    ? undefined
    : every(splitList(list), (item) => /^`(@?[a-z\d][^`\s]*)`$/.exec(item)?.[1]);
  return entries && [requiring(entries, false)];
});

const TOOLS = /\b(?:eslint|prettier|biome|oxlint|husky)\b/gi;

/** "All code must pass ESLint". That it passes is for the tool to say, and only that the project has it is seen. */
const tools = inWords(
  {
    needs: [
      new RegExp(TOOLS.source, "i"),
      /\b(?:pass\w*|enforc\w+|compl\w+|follow|must|use[ds]?|for|and|via|with)\b|\+/i,
    ],
    words: `
      0 eslint prettier biome oxlint husky pass passes passing rules checks check configured config configuration zero errors warnings before merge commit commits
      lint linting linted format formatting formatted style quality consistent consistency enforce enforces enforcement compliance comply follow pre-commit hooks via by recommended`,
  },
  (sentence) => {
    const names = [...new Set(sentence.toLowerCase().match(TOOLS))].map((name) => NAMED[name] ?? name);
    return [{ ...requiring(names, true), grounds: names.map((name) => ({ name, packages: [name] })) }];
  },
);

/** The packages, any one of which a well-known name may mean. */
export function packagesCalled(name: string): string[] | undefined {
  return Object.hasOwn(NAMED, name.toLowerCase()) ? NAMED[name.toLowerCase()]?.split(" | ") : undefined;
}

export const STACK: Wording[] = [
  testRunner,
  ...dependencies,
  ...technologies,
  (sentence) => tools(sentence.replace(/\b(?:no|without) (errors|warnings)(?: or \w+)?/gi, "zero $1")),
];

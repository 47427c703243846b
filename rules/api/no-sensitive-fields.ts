import { createRule } from "../../src/engine/create-rule.js";
import { texts } from "../../src/engine/rule-options.js";
import { API_RULE, handlersIn } from "../../src/models/api.js";
import { type Field, isError, type Route, type SentColumn } from "../../src/models/http/model.js";
import { areListed } from "../../src/models/http/route-globs.js";
import { wordsOf } from "../../src/source/text/casing.js";
import { words } from "../../src/source/text/phrases.js";

const PASSWORD = /^(?:hashed|encrypted|user|plain)?(?:password|passwd|pwd)(?:hash|digest|salt)?$/;

/** A password that lets visitors into one of these is its owner's to see and hand out. */
const SHARED = words("link share page room meeting paste album gallery wifi");

/** A route that is asked to do one of these to a password answers with the outcome. */
const MAKING = words("encrypt hash generate regenerate reset reveal");

/** A table of those who sign in is named for them, or has a name for them to sign in with. */
const ACCOUNTS = words("user users admin admins account accounts member members customer customers owner");
const SUFFIXES = words("entity model table");
const LOGINS = words("email username login");

const KEYS = words("accesstoken refreshtoken apikey apitoken jwtsecret totpsecret twofactorsecret");

const MAY_BE_FILTERED =
  "A row with a password or a key is sent here. Whether an interceptor or a serializer takes it out was not judged.";

export default createRule({
  ...API_RULE,
  name: "no-sensitive-fields",
  description: "passwords and their hashes in response bodies",
  options: { allow: texts() },
  check({ source, options, report, doubt }) {
    for (const handler of handlersIn(source)) {
      const { routes, responses } = handler;
      for (const { name, table, at, isInList, mayBeFiltered } of handler.sentColumnsIn?.(source.name, isSecret) ?? []) {
        // A user may be shown a key of their own.
        if ((namesKey(name) && !isInList) || areListed(routes, options.allow)) continue;
        const problem = `A row of \`${table.name}\` is sent with its \`${name}\`.`;
        if (mayBeFiltered()) doubt(at, MAY_BE_FILTERED);
        else report(at, `${problem} Select the columns that the client needs.`);
      }
      // In an error, `password` is the name of the field that was wrong.
      const passwords = responses.flatMap((response) => (isError(response) ? [] : response.fields.filter(isPassword)));
      for (const field of passwords) {
        if (isShared(field) || routes.some((route) => asksFor(route, field)) || areListed(routes, options.allow))
          continue;
        report(field.at, `\`${field.name}\` is sent to the client. Leave it out of the response.`);
      }
    }
  },
});

function namesPassword(name: string): boolean {
  return PASSWORD.test(wordsOf(name).join(""));
}

function namesKey(name: string): boolean {
  return KEYS.has(wordsOf(name).join(""));
}

/** The `password` of a link or a room is there to be handed out. */
function isSecret(name: string, table: SentColumn["table"]): boolean {
  if (!namesPassword(name) && !namesKey(name)) return false;
  const subject = wordsOf(table.name).findLast((word) => !SUFFIXES.has(word)) ?? "";
  if (namesKey(name)) return subject === "user" || subject === "users";
  const hasLogin = table.columns.some((column) => LOGINS.has(column.toLowerCase()));
  return name !== "password" || ACCOUNTS.has(subject) || (hasLogin && !SHARED.has(subject));
}

function isPassword({ name, holds, parents }: Field): boolean {
  const isValue = holds === "data" || holds === "text";
  return isValue && namesPassword(name) && !parents.some((parent) => /error/i.test(parent));
}

function isShared({ name, parents, holder }: Field): boolean {
  const isOfAccount = wordsOf(holder ?? "").some((word) => ACCOUNTS.has(word));
  return (
    name === "password" && !isOfAccount && wordsOf(holder ?? parents.at(-1) ?? "").some((word) => SHARED.has(word))
  );
}

/** One that is read from a record, or lies inside one that the path does not name, is not what was asked for. */
function asksFor({ segments }: Route, { holder, parents, holds }: Field): boolean {
  const said = segments.slice(-2).flatMap(({ text }) => wordsOf(text));
  const isBare = holder === undefined && parents.length === 0 && holds === "data";
  // `GET /devices/:id/credentials` is there to hand them out.
  if (segments.at(-1)?.text === "credentials" && parents.at(-1) === "credentials") return true;
  return isBare && said.includes("password") && said.some((word) => MAKING.has(word));
}

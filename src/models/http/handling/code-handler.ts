import { lazy } from "../../../package.js";
import { is, isFunction, unwrap } from "../../../source/syntax/nodes.js";
import { bindingOf } from "../../../source/syntax/scope.js";
import { contains } from "../../../source/text/lines.js";
import { isQueried } from "../../values/database.js";
import { argumentsOf, evaluate, textOf } from "../../values/evaluate.js";
import { originsOf, sourcesOf } from "../../values/origins.js";
import { type Argument, type Expression, type FunctionValue, lastCallOf } from "../../values/value.js";
import type { ColumnTest, Handler, Input, Response, Route, SentColumn, Site } from "../model.js";
import { type Entry, flatten } from "../routing/router.js";
import { isInside, seenFrom, siteOf } from "../sites.js";
import { bodiesOf, propertiesIn } from "./bodies.js";
import { CodeResponse } from "./code-response.js";
import { isGiven } from "./dialect.js";
import { inputIn } from "./inputs.js";
import type { Sent } from "./outgoing.js";
import { createsIn, unboundedListsOf } from "./queries.js";
import { sentColumnsOf } from "./sent-rows.js";
import type { ServedRoute } from "./served.js";
import { Trace } from "./trace.js";
import { isOnlyShown } from "./uses.js";
import { vocabularyOf } from "./vocabulary.js";
import { writesOf } from "./writes.js";

/** A handler in code. It is followed the first time that anything is asked of it. */
export class CodeHandler implements Handler {
  readonly entry: Entry;
  readonly routes: ServedRoute[] = [];
  readonly guards: Route[] = [];
  readonly #trace = lazy(() => traceOf(this.entry));
  readonly #writes = lazy(() => writesOf(this.trace).map(siteOf));
  readonly #responses = lazy(() =>
    this.trace.sent.filter(({ isPage }) => !isPage).map((sent) => new CodeResponse(sent, this)),
  );

  constructor(entry: Entry) {
    this.entry = entry;
  }

  get file(): string {
    return this.entry.call.frame.source.name;
  }

  get trace(): Trace {
    return this.#trace();
  }

  get responses(): Response[] {
    return this.#responses();
  }

  /** A helper that is handed a value does not read it from the request again. */
  get inputs(): Input[] {
    const { reads, main } = this.trace;
    const isFirsthand = ({ node, frame }: (typeof reads)[number]): boolean =>
      !is(node, "Identifier") ||
      (bindingOf(node)?.id === node &&
        (is(node.parent, "Property", "AssignmentPattern") || (frame === main && isFunction(node.parent))));
    return reads.filter(isFirsthand).map((read) => ({
      part: read.part,
      field: read.field,
      at: siteOf(read),
      goesTo: (isNamed) => this.#goesTo(read, isNamed),
      isOnlyShown: () => isOnlyShown(read, this.trace),
    }));
  }

  #goesTo({ part, field }: Pick<Input, "part" | "field">, isNamed: (name: string) => boolean): boolean {
    const { calls, framework } = this.trace;
    return calls.some(
      ({ node, frame }) =>
        node.arguments.length > 0 &&
        vocabularyOf(node).names.some(isNamed) &&
        node.arguments.some((each) => inputIn({ node: each, frame }, part, framework)?.field === field),
    );
  }

  get clientBody(): Site | undefined {
    const { reads, main } = this.trace;
    // A field that the query may give in its place is there for the clients that can send no body.
    const hasTwin = (field: string | undefined): boolean =>
      field !== undefined && reads.some((each) => each.part === "query" && each.field === field);
    const own = reads.filter(({ part, frame }) => part === "body" && main && isInside(frame, main));
    const fields = own.flatMap(({ field }) => field ?? []);
    // So is all of the body, where one function reads either it or all of the query.
    const whole = reads.filter(({ field }) => field === undefined);
    const isEither = whole.some(
      ({ part, frame }) =>
        part === "body" && frame !== main && whole.some((each) => each.part === "query" && each.frame === frame),
    );
    const [first] = isEither || (fields.length > 0 && fields.every(hasTwin)) ? [] : own;
    return first && this.routes.some((route) => route.usesClientBody) ? siteOf(first) : undefined;
  }

  runs({ file, range }: Site): boolean {
    return this.trace.frames.some(({ source, owner }) => source.name === file && contains(owner.range, range));
  }

  /** A wrapper's redirect to the login, or an error in JSON, does not decide what a route is for. */
  get servesPage(): boolean {
    const { sent, main } = this.trace;
    const own = sent.filter(
      (each) => main && seenFrom(main, each) && !each.statuses.every(({ codes }) => codes.every((code) => code >= 400)),
    );
    const isPage = ({ isPage: isSo, body }: Sent): boolean =>
      isSo || (body !== undefined && originsOf(body).some(isMarkup));
    const hasData = own.some((each) => !isPage(each) && each.body && bodiesOf(each.body).some(isData));
    const { status, kind } = this.entry.declaration ?? {};
    return Number.isNaN(status) || kind === "page" || (own.some(isPage) && !hasData);
  }

  get creates(): boolean {
    return createsIn(this.trace);
  }

  writesIn(file: string): Site[] {
    return this.trace.main?.source.name === file ? this.#writes() : [];
  }

  sentColumnsIn(file: string, isWanted: ColumnTest): SentColumn[] {
    return this.trace.main?.source.name === file ? sentColumnsOf(this.trace, this.entry, isWanted) : [];
  }

  get unboundedLists(): Handler["unboundedLists"] {
    const isChecked = (): boolean =>
      this.routes.every((route) => {
        const read = route.uncheckedRead("query", { validators: [], schemaOnly: false });
        return !read || read.unknown !== undefined;
      });
    return unboundedListsOf(this.trace, isChecked);
  }
}

/** An object that is written out, rows, or a field of what a package gave. What a call gives may be a rendered page. */
function isData(body: Expression): boolean {
  const value = evaluate(body);
  const isLoaded =
    value.kind === "external" && (isQueried(value) || (is(body.node, "MemberExpression") && !isGiven(value)));
  return isLoaded || propertiesIn(body) !== undefined;
}

function isMarkup(text: Expression): boolean {
  const start = is(text.node, "TemplateLiteral") ? text.node.quasis[0]?.value.raw : textOf(text);
  return start?.trimStart().startsWith("<") ?? false;
}

function traceOf({ framework, handler, purpose, declaration }: Entry): Trace {
  const trace = new Trace(framework, declaration?.status ?? 200);
  // NestJS drops what a filter returns.
  const isFilter = purpose === "error" && framework.effectOfThrow !== undefined;
  const returnsBody =
    framework.returnsBody === true && purpose !== "middleware" && !isFilter && !declaration?.ignoresResult;
  for (const fn of flatten([handler]).flatMap((each) => functionsIn(each))) {
    trace.follow(fn, framework.argumentsFor(fn.node, purpose, fn.frame), returnsBody);
  }
  return trace;
}

/** A handler, then the functions that it wraps, as in `catchAsync(async (req, res) => …)`. */
export function functionsIn(handler: Argument, depth = 0): FunctionValue[] {
  const value = evaluate(handler);
  const own = value.kind === "function" ? [value] : [];
  if (depth > 4) return own;
  const made = lastCallOf(value);
  const factory = value.kind === "function" ? value.frame : undefined;
  const written = "node" in handler && value.kind === "unknown" ? handler : undefined;
  const node = written && unwrap(written.node);
  const args = made
    ? argumentsOf(made)
    : factory?.caller
      ? factory.args
      : written && is(node, "CallExpression")
        ? argumentsOf({ node, frame: written.frame })
        : written
          ? sourcesOf(written)
          : [];
  const isWrapper =
    value.kind !== "external" || !/valid|cors|limit|multer|passport|proxy|morgan|jwt/i.test(value.origin);
  return [...own, ...(isWrapper ? args.flatMap((each) => functionsIn(each, depth + 1)) : [])];
}

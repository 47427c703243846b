import { is, keyOf, labelOf, nameOf, type Of } from "../../../source/syntax/nodes.js";
import { bindingOf } from "../../../source/syntax/scope.js";
import { Tree } from "../../../source/syntax/tree.js";
import { evaluate } from "../../values/evaluate.js";
import { holdsAt, truthOf } from "../../values/facts.js";
import { originsOf } from "../../values/origins.js";
import { CAUGHT, type Expression, trailOf } from "../../values/value.js";
import type { Failure, Field, Response, Site } from "../model.js";
import type { Entry } from "../routing/router.js";
import { TOPICS } from "../routing/scan.js";
import { blame, functionFrameOf, seenFrom, siteOf } from "../sites.js";
import { bodiesOf, fieldsOf, propertiesIn } from "./bodies.js";
import { catchAround, type Evidence, failureIn } from "./failure.js";
import { leakIn } from "./leaks.js";
import type { Sent } from "./outgoing.js";
import { restatus } from "./restatus.js";
import { isPastFailure } from "./results.js";
import { changesOnlyStatus } from "./safe-status.js";
import type { Serving } from "./served.js";
import type { Trace } from "./trace.js";
import { vocabularyOf } from "./vocabulary.js";

/** A response in code. Each question is answered when a rule asks it. */
export class CodeResponse implements Response {
  readonly at: Site;
  readonly sentAt: Site;
  readonly #serving: Serving;
  readonly #sent: Sent;
  readonly #trace: Trace;
  readonly #entry: Entry;
  #fields: Field[] | undefined;

  constructor(sent: Sent, serving: Serving) {
    const { trace, entry } = serving;
    this.#serving = serving;
    this.sentAt = siteOf(sent);
    this.#sent = sent;
    this.#trace = trace;
    this.#entry = entry;

    const written = sent.statuses[0]?.written;
    this.at = siteOf(written ? blame(sent, originsOf(written)[0] ?? written) : sent);
  }

  get statuses(): number[] {
    if (this.#isFrameworkError || this.#followsHeaders) return [NaN];
    const own = this.#sent.statuses;
    const around = own.some(({ isInherited }) => isInherited)
      ? this.#serving.routes.flatMap(({ statusMiddleware }) => statusMiddleware)
      : [];
    const left = around.flatMap(({ statusesAround: { before, after } }) => [
      ...before,
      ...after.filter(({ codes }) => codes.some(Number.isNaN)),
    ]);
    const codes = [...own, ...left].flatMap((status) => status.codes);
    return this.#entry.declaration?.kind ? codes.map((code) => (code < 300 ? NaN : code)) : codes;
  }

  get inHandler(): Site {
    const { main } = this.#trace;
    return siteOf((main && seenFrom(main, this.#sent)) ?? this.#sent);
  }

  get bareStatuses(): Site[] {
    const origins = this.#sent.statuses.flatMap(({ written }) => (written ? originsOf(written) : []));
    return origins
      .filter(
        ({ node }) =>
          is(node, "Literal") &&
          !is(node.parent, "VariableDeclarator", "TSEnumMember") &&
          !/^[A-Z_]+$/.test(labelOf(node) ?? ""),
      )
      .map(siteOf);
  }

  get hasBody(): boolean {
    const { body } = this.#sent;
    const value = evaluate(body);
    return (
      body !== undefined &&
      (value.kind === "constant" ? Boolean(value.value) : this.#sent.style !== "returned" || value.kind === "object")
    );
  }

  get fields(): Field[] {
    return (this.#fields ??= this.#sent.body ? fieldsOf(this.#sent.body) : []);
  }

  get isShapeKnown(): boolean {
    const { body, style } = this.#sent;
    return (
      body !== undefined && style !== "thrown" && bodiesOf(body).every((each) => propertiesIn(each)?.rest.length === 0)
    );
  }

  get leak(): Response["leak"] {
    const sent = this.#sent;
    // What is thrown is followed to its handler.
    const isSent = !this.#isFrameworkError && !is(sent.node, "ThrowStatement");
    const leak = sent.body && isSent ? leakIn(sent.body, sent) : undefined;
    return leak && { at: siteOf(blame(sent, leak.part)), isMessage: leak.isMessage, isSure: true };
  }

  get failure(): Failure | undefined {
    const sent = this.#sent;
    if (sent.body && isPastFailure(sent.body)) return undefined;
    const all = (sent.body ? bodiesOf(sent.body) : []).map((body) => failureIn(body, sent));
    // A choice written at the send is two responses. Any other body must be a failure however it was made.
    const isChoice = is(sent.body?.node, "ConditionalExpression");
    const [evidence] = all.filter((each) => each !== undefined);
    if (!evidence || (!isChoice && all.includes(undefined))) return undefined;
    // Where a helper is told the status, its caller chose it.
    const written = sent.statuses
      .flatMap((status) => status.written ?? [])
      .find(({ node }) => is(node, "Identifier") && bindingOf(node)?.kind === "parameter");
    const site = (written && functionFrameOf(written.frame).caller) ?? blame(sent, evidence.mark);
    const isHere = site.node === sent.node;
    const code = all.length === 1 ? evidentCode(evidence, sent) : undefined;
    const isSafe = (status: number): boolean =>
      status === code && this.#isOwnDecision(evidence) && changesOnlyStatus(sent, status, this.#serving);
    return {
      at: siteOf(site),
      isCaught: catchAround(sent) !== undefined,
      code,
      restatus: (status) => {
        const edit = isHere && !isChoice ? restatus(sent, status) : undefined;
        return edit && { edit, isSafe: isSafe(status) };
      },
    };
  }

  mayHaveHeader(name: string): boolean {
    const { node, style } = this.#sent;
    const isComputed = ({ value }: Of<"Property">): boolean =>
      !is(value, "ObjectExpression") || value.properties.some((each) => is(each, "SpreadElement"));
    if (
      style === "init" &&
      Tree.of(node)
        .within(node, "Property")
        .some((each) => keyOf(each) === "headers" && isComputed(each))
    )
      return true;
    // A rate limiter has set its headers by the time that it calls a handler of the project's.
    const { node: declared, frame } = this.#entry.call;
    if (name === "Retry-After" && keyOf(declared.parent) === "handler" && TOPICS["rate limit"].test(frame.source.text))
      return true;
    const code = [...this.#trace.frames.map(({ owner }) => owner), declared];
    return code.some((each) => vocabularyOf(each).names.some((word) => word.toLowerCase() === name.toLowerCase()));
  }

  /** A helper's code may be right for one caller and wrong for the next. */
  #isOwnDecision({ codeAt }: Evidence): boolean {
    const frame = functionFrameOf(this.#sent.frame);
    if (!codeAt) return catchAround(this.#sent)?.inner === this.#sent.node;
    return !is(codeAt.node, "Identifier")
      ? functionFrameOf(codeAt.frame) === frame
      : bindingOf(codeAt.node)?.kind !== "parameter" &&
          originsOf(codeAt).every((origin) => functionFrameOf(origin.frame) === frame || !origin.frame.outer);
  }

  /** It ends a response whose status has gone out already. */
  get #followsHeaders(): boolean {
    return holdsAt(this.#sent, (fact) => nameOf(fact.subject.node) === "headersSent" && truthOf(fact) === true);
  }

  /** Fastify turns an error that is sent or returned into an error response of its own. */
  get #isFrameworkError(): boolean {
    const { body } = this.#sent;
    const value = this.#trace.framework.name === "fastify" ? evaluate(body) : undefined;
    return (
      value?.kind === "external" &&
      ((value.origin === CAUGHT && value.steps.length === 0) || /Errors?\b/.test(trailOf(value)))
    );
  }
}

/** The code in the body, or 500 in a `catch` that does nothing but send the failure. */
function evidentCode({ code, isBare }: Evidence, sender: Expression): number | undefined {
  if (code !== undefined) return code;
  const caught = catchAround(sender);
  if (!caught || !isBare) return undefined;
  const isBranching = Tree.of(caught.handler).within(caught.handler, "IfStatement", "SwitchStatement").length > 0;
  return isBranching ? undefined : 500;
}

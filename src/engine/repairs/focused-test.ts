import { valueOf } from "../../models/values/evaluate.js";
import { Frame } from "../../models/values/frame.js";
import { isTest } from "../../source/project/roles.js";
import type { Source } from "../../source/project/source.js";
import { is, isFunction, keyOf, type Node, type Of, pathOf, stringOf } from "../../source/syntax/nodes.js";
import { bindingOf, lookUp, usesOf } from "../../source/syntax/scope.js";
import { isOnOrdinaryPath } from "./ordinary-path.js";
import { offer, type Remedy, type Repair, type Site } from "./repair.js";

const TEST_FUNCTION =
  /^(?:Deno\.)?(?:it|test|describe|context|suite|specify|bench)(?:\.(?:describe|concurrent|sequential|serial|parallel))*$/;
const RUNNERS = /^(?:vitest|test|bun:test|mocha|ava|tape?|uvu|@jest\/globals|@playwright\/)/;

/** `it.only(…)`, `it.skip(…)` and `fit(…)` become `it(…)`. */
export const focusedTest: Repair = {
  mentions: /\b(?:only|skip|fit|fdescribe)\b/,
  sitesIn: (source) => [...modifiersIn(source), ...prefixesIn(source)],
};

function prefixesIn({ name: file, tree }: Source): Site[] {
  return ["fit", "fdescribe"].flatMap((name) =>
    usesOf(tree, name).flatMap((id): Site[] => {
      const call = bindingOf(id) ? undefined : declarationOf(id);
      const plain = name.slice(1);
      if (!call || lookUp(plain, id)) return [];
      const fix = { range: id.range, text: plain, description: `Use \`${plain}\`.` };
      return [{ target: id.range, bounds: call.range, remedy: () => offer(fix, isTest(file)) }];
    }),
  );
}

function modifiersIn(source: Source): Site[] {
  return source.tree.all("MemberExpression").flatMap((member): Site[] => {
    const call = /^(?:only|skip)$/.test(keyOf(member) ?? "") && !member.computed ? declarationOf(member) : undefined;
    if (!call || !isTestFunction(member.object, source)) return [];
    const range = [member.object.range[1], member.range[1]] as const;
    const fix = { range, text: "", description: `Remove \`.${keyOf(member) ?? ""}\`.` };
    const isBare = /^\s*\.\s*\w+$/.test(source.text.slice(...range));
    // Under a condition, a skip says where the test cannot run.
    const isMeant = (): boolean => keyOf(member) === "skip" && !isOnOrdinaryPath(call);
    const remedy = (): Remedy | undefined =>
      isBare ? offer(fix, isOfRunner(member, source) && !isMeant()) : undefined;
    return [{ target: member.property.range, bounds: call.range, remedy }];
  });
}

function rootOf(node: Node): Node {
  return is(node, "MemberExpression") ? rootOf(node.object) : node;
}

/** Outside a test file, a global with a test function's name may be anything. */
function isOfRunner(member: Node, { name }: Source): boolean {
  const root = rootOf(member);
  return isTest(name) || (is(root, "Identifier") && bindingOf(root) !== undefined);
}

function isTestFunction(node: Node, source: Source): boolean {
  const root = rootOf(node);
  if (!is(root, "Identifier")) return false;
  const hasTheName = TEST_FUNCTION.test(pathOf(node)?.join(".") ?? "");
  if (!bindingOf(root)) return hasTheName;
  const value = valueOf(root, Frame.of(source));
  return value.kind === "external" && RUNNERS.test(value.origin) && (hasTheName || root === node);
}

/** The call that declares a test. Playwright's `test.skip(condition, reason)` declares none, nor does one with no body. */
function declarationOf(member: Node): Of<"CallExpression"> | undefined {
  let callee = member;
  while (is(callee.parent, "MemberExpression") && callee.parent.object === callee) callee = callee.parent;
  if (/^(?:each|for)$/.test(keyOf(callee) ?? "") && callee.parent) callee = callee.parent;
  const call = callee.parent;
  if (!is(call, "CallExpression") || call.callee !== callee) return undefined;
  const [title, ...rest] = call.arguments;
  const isTitled = stringOf(title) !== undefined || is(title, "TemplateLiteral");
  const hasBody = rest.some((each) => isFunction(each) || (isTitled && is(each, "Identifier", "CallExpression")));
  return hasBody && !isFunction(title) ? call : undefined;
}

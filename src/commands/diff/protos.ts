import { resolveType } from "../../models/grpc/names.js";
import { protobuf } from "../../models/grpc/declarations.js";
import { type Definition, isProto, isReserved, type Member, type Method, protoOf } from "../../models/grpc/proto.js";
import { groupBy } from "../../source/text/groups.js";
import { type Source, sourceAt } from "../../source/project/source.js";
import type { Project } from "../../source/project/project.js";
import { isForTests } from "../../source/project/roles.js";
import { FormatFault } from "../../source/project/format-fault.js";
import { isForeign } from "../../source/project/foreign-code.js";
import { quote } from "../../source/text/phrases.js";
import {
  type Change,
  type Comparison,
  faultAt,
  WAS_REMOVED,
  MAY_BE_MISSING,
  IS_REQUIRED,
} from "../../models/change.js";

/** A definition, and the file that gives its names their meaning. */
interface Defined {
  definition: Definition;
  source: Source;
}

export function compareProtos(before: Project, after: Project): Comparison {
  const sourcesOf = (project: Project): Source[] =>
    project.files
      .names()
      .filter((name) => isProto(name) && !isForTests(name))
      .flatMap((name) => sourceAt(project, name) ?? []);

  const [olds, currents] = [sourcesOf(before), sourcesOf(after)];
  // A change to a type is found in the file that defines it, so a file that has not changed need not be read.
  const changed = (sources: readonly Source[], other: Project): Source[] =>
    sources.filter(({ name, text }) => !other.files.has(name) || sourceAt(other, name)?.text !== text);
  const faults: Change[] = [];
  const definedIn = (sources: readonly Source[], side: Change["side"]): Defined[] =>
    sources.flatMap((source) => {
      try {
        return source.derive(protoOf).definitions.map((definition) => ({ definition, source }));
      } catch (error) {
        if (!(error instanceof FormatFault)) throw error;
        faults.push(faultAt(source.name, side, error.message, error.offset));
        return [];
      }
    });
  const was = definedIn(
    changed(olds, after).filter((source) => !isForeign(source) && !/(?:^|\/)google\//.test(source.name)),
    "before",
  );
  const now = groupBy(definedIn(changed(currents, before), "after"), ({ definition }) => definition.name);

  const heirOf = (name: string, file: string): Defined | undefined =>
    now.get(name)?.find(({ source }) => source.name === file) ?? now.get(name)?.[0];
  const names = new Set(was.map(({ definition }) => definition.name));
  const served = new Set(
    was.flatMap(({ definition: { kind, name } }) => (kind === "service" && !now.has(name) ? outerOf(name) : [])),
  );
  const kept = new Set(Array.from(now.keys(), outerOf));
  const changes = was.flatMap((old): Change[] => {
    const { name, at, kind } = old.definition;
    const heir = heirOf(name, at.file);
    if (heir?.definition.kind === kind)
      return [
        ...methodChanges(old, heir),
        ...memberChanges(old, heir),
        ...lostReservations(old.definition, heir.definition),
      ];
    const outer = outerOf(name);
    // Where a whole package is gone, its services say so.
    const isWithService = kind !== "service" && served.has(outer) && !kept.has(outer);
    // With a file unread, everything in it would seem to be gone.
    const isExplained =
      isWithService || (names.has(outer) && !heirOf(outer, at.file)) || faults.some(({ side }) => side === "after");
    return isExplained ? [] : [{ at, side: "before", message: `The ${kind} ${quote(name)} ${WAS_REMOVED}` }];
  });
  return { files: [...olds, ...currents].map(({ name }) => name), changes, faults };
}

function outerOf(name: string): string {
  return name.replace(/\.?[^.]*$/, "");
}

function isScalar(type: string): boolean {
  return Object.hasOwn(protobuf().types.basic, type);
}

function typeOf({ source, definition }: Defined, written: string): string {
  return isScalar(written) ? written : (resolveType(source, definition, written)?.name ?? written.replace(/^\./, ""));
}

function methodChanges(old: Defined, current: Defined): Change[] {
  return old.definition.methods.flatMap((was): Change[] => {
    const name = quote(`${old.definition.name}.${was.name}`);
    const now = current.definition.methods.find((each) => each.name === was.name);
    if (!now) return [{ at: was.at, side: "before", message: `${name} ${WAS_REMOVED}` }];
    const signatureOf = (defined: Defined, { request, response, takesStream, givesStream }: Method): string =>
      `(${takesStream ? "stream " : ""}${typeOf(defined, request)}) returns (${givesStream ? "stream " : ""}${typeOf(defined, response)})`;
    const [from, to] = [signatureOf(old, was), signatureOf(current, now)];
    const change = (says: string): Change[] => [{ at: now.at, side: "after", message: `${name} ${says}` }];
    if (from !== to) return change(`changed from ${quote(from)} to ${quote(to)}. Keep it, and add a new method.`);
    return was.idempotency && was.idempotency !== now.idempotency
      ? change(`is no longer ${quote(was.idempotency)}, and clients may count on that. Keep its \`idempotency_level\`.`)
      : [];
  });
}

function memberChanges(old: Defined, current: Defined): Change[] {
  const { members: olds, name: owner } = old.definition;
  const { members } = current.definition;
  const nameOf = ({ name }: Member): string => quote(`${owner}.${name}`);
  const change = (member: Member, says: string, isUnsure = false): Change => ({
    at: member.at,
    side: members.includes(member) ? "after" : "before",
    message: `${nameOf(member)} ${says}`,
    ...(isUnsure && { isUnsure }),
  });
  const kept = olds.flatMap((was): Change[] => {
    const namesake = members.find(({ name }) => name === was.name);
    if (namesake && namesake.number !== was.number)
      return [change(namesake, `changed its number from ${was.number} to ${namesake.number}. Restore the number.`)];
    const now = namesake ?? members.find(({ number }) => number === was.number);
    if (!now)
      return isReserved(current.definition, [was.number]) && !was.isRequired
        ? [change(was, "was removed, and its number is reserved. Check that no client still uses it.", true)]
        : [change(was, `was removed. Restore it, or reserve its number once no client uses it.`)];
    const [from, to] = [describe(old, was), describe(current, now)];
    if (from !== to)
      return [change(now, `changed from ${quote(from)} to ${quote(to)}. Keep the type, and add a new field.`)];
    const rival = olds.find(
      ({ number }) =>
        number < was.number &&
        was.rivals.includes(number) !== now.rivals.includes(number) &&
        members.some((each) => each.number === number),
    );
    return [
      ...(namesake
        ? []
        : [change(now, `was called ${quote(was.name)}. The wire is the same, but JSON clients use the name.`, true)]),
      ...(namesake && was.jsonName !== now.jsonName
        ? [change(now, `was ${quote(was.jsonName ?? "")} in JSON. Keep that \`json_name\`.`)]
        : []),
      ...(was.isRequired && !now.isRequired ? [change(now, MAY_BE_MISSING)] : []),
      ...(defaultOf(old, was) === defaultOf(current, now)
        ? []
        : [change(now, "has another default, so old and new clients differ where it is unset. Restore the default.")]),
      ...(rival
        ? [
            change(
              now,
              `has joined or left a \`oneof\` with ${quote(rival.name)}, so one is lost where both are set. Move it back.`,
            ),
          ]
        : []),
    ];
  });
  const required = members.filter(
    ({ isRequired, number }) => isRequired && !olds.some((was) => was.number === number && was.isRequired),
  );
  return [...kept, ...required.map((member) => change(member, IS_REQUIRED))];
}

/** Old clients and stored messages may still use what was reserved. */
function lostReservations(old: Definition, current: Definition): Change[] {
  return old.reserved.flatMap((entry): Change | [] => {
    if (isReserved(current, entry)) return [];
    const isTaken = ({ name, number }: Member): boolean =>
      typeof entry === "string" ? name === entry : number >= (entry[0] ?? 0) && number <= (entry[1] ?? 0);
    const what = typeof entry === "string" ? quote(entry) : [...new Set(entry)].join(" to ");
    const at = (current.members.find(isTaken) ?? current).at;
    return {
      at,
      side: "after",
      message: `${quote(old.name)} no longer reserves ${what}. Keep it reserved, and use another.`,
    };
  });
}

function enumOf({ source, definition }: Defined, { type }: Member): Definition | undefined {
  const found = type === undefined || isScalar(type) ? undefined : resolveType(source, definition, type);
  return found?.kind === "enum" ? found : undefined;
}

/** What a reader gets for a field that is unset. An enum's default is its first value, unless another is named. */
function defaultOf(defined: Defined, field: Member): string {
  const values = field.shape ? [] : (enumOf(defined, field)?.members ?? []);
  const value = (values.find(({ name }) => name === field.preset) ?? values[0])?.number ?? field.preset ?? 0;
  return JSON.stringify(value === false || value === "" ? 0 : value);
}

function describe(defined: Defined, member: Member): string {
  const { type, shape, isDelimited } = member;
  if (type === undefined) return "";
  const name = typeOf(defined, type);
  if (shape.startsWith("map")) return shape.replace(">", `, ${name}>`);
  return `${shape} ${isDelimited && !isScalar(type) && !enumOf(defined, member) ? "delimited " : ""}${name}`.trim();
}

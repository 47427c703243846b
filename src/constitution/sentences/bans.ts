import { enumerate, quote } from "../../source/text/phrases.js";
import { type Clause, every, wordings } from "./clause.js";
import { constructOf, DEFAULT_EXPORTS } from "./constructs.js";
import { inPlace, outsidePlace, readPlaces, waived } from "./places.js";
import { readImportTarget, readThings, type Sense } from "./things.js";
import { ALL, FORBIDDEN, IN, maskCode, MAY, MUST, NEVER, splitList, unquote } from "./vocabulary.js";

const ONE_VERB =
  "(?:imports?(?: anything)?(?: from)?|depends? (?:up)?on|requires?|uses?|calls?|access(?:es)?|makes?|performs?|declares?|creates?|writes?|runs?|contains?|reads?|quer(?:y|ies))";
const VERB = `(?:directly )?(?<verb>${ONE_VERB}(?: (?:or|and) ${ONE_VERB})?)`;
const DONE = "(?<verb>imported|used|called|accessed|made|read|performed|run|executed|allowed|permitted)";
const THINGS = "(?<things>.+?)(?: directly)?";
const WHERE = `(?:${IN}|from|by) (?<place>.+?)`;
const STAYS = "(?:lives?|happens?|occurs?|appears?|belongs?|stays?|resides?|go(?:es)?)";

function thingsOf({ things = "", verb = "" }: Record<string, string | undefined>): Clause[] | undefined {
  const senses: Sense[] = [];
  // One creates a barrel file or an enum. To create a package or a path means something else.
  if (/^(?:declare|create|write)/i.test(verb)) return every(splitList(things), constructOf);
  if (/import|depend|requir/i.test(verb)) senses.push("import");
  if (/call/i.test(verb)) senses.push("call");
  if (senses.length === 0 || /use/i.test(verb)) senses.unshift("use");
  return senses.map((sense) => readThings(things, sense)).find(Boolean);
}

/** "No backend" and "never use hooks" are not about importing from a folder of that name. */
function unlessLayers(clauses: Clause[] | undefined): Clause[] | undefined {
  const namesLayer = ({ keys }: Clause): boolean => /"\*\*\/(?:\{|\*\.\{test)/.test(JSON.stringify(keys));
  return clauses?.some(namesLayer) ? undefined : clauses;
}

/** "X must not import Y", "never use X", "no X", "X is forbidden". */
const bans = wordings(
  [
    `(?:(?<subject>.+?) )?${NEVER} ${VERB} ${THINGS}`,
    `(?:no (?=\\w)|(?=nothing ))(?<subject>.+?) (?:${MAY} )?(?:ever )?${VERB} ${THINGS}`,
    `(?:no|never|zero|avoid|ban|forbid|disallow) (?:(?<verb>using|importing|calling)(?: from)? )?${THINGS}(?: (?:is |are )?(?:allowed|permitted))?`,
    `(?:(?<verb>using|importing|calling)(?: from)? )?${THINGS} ${FORBIDDEN}`,
    `${THINGS} (?:${NEVER} be|(?:is|are) never) ${DONE}(?: directly)?(?: (?:by|from) (?<subject>.+))?`,
    `remove (?:all )?${THINGS} before (?:committing|commit|merging|merge)`,
    `no (?<verb>imports?) from (?<subject>.+?) (?:to|into) ${THINGS}`,
  ],
  ({ subject, verb = "", things = "" }) => {
    const clauses = thingsOf({ things, verb: verb.replace(/^using/i, "use") });
    if (subject !== undefined || /import|depend/i.test(verb + things)) return inPlace(subject, clauses);
    // "No `helpers.ts` files" is about having them, which no ban on imports would notice.
    const namesFiles = verb === "" && clauses?.some(({ keys }) => JSON.stringify(keys).includes('"**/'));
    return namesFiles ? undefined : inPlace(subject, unlessLayers(clauses));
  },
);

/** "X only in Y", "only Y may use X". */
const confinements = wordings(
  [
    `${THINGS} (?:(?:${MAY}|is|are) )?only (?:(?:be )?${DONE} |${STAYS} |be )?${WHERE}`,
    `${THINGS} (?:(?:${MAY} be|is|are) )?${DONE} (?:only|exclusively) ${WHERE}`,
    `${THINGS} (?:${MAY} )?(?:${STAYS}|be) (?:only|exclusively) ${WHERE}`,
    `${THINGS} (?:(?:${MAY} be|is|are) ${DONE} |(?:${MAY} )?${STAYS} )?${WHERE} only`,
    `${THINGS} (?:${MUST} (?:be|${STAYS})|belongs?|lives?) ${IN} (?<place>.+)`,
    `${THINGS} (?:${MUST} be|is|are) (?:restricted|confined|limited) to (?<place>.+)`,
    `(?<things>.+ (?:calls|queries|access|requests|operations)) (?:${MUST} )?go(?:es)? through (?<place>.+)`,
    `only (?<place>.+?) (?:${MAY} )?${VERB} ${THINGS}`,
    `only ${VERB} ${THINGS} ${WHERE}`,
    `${VERB} ${THINGS} only ${WHERE}`,
  ],
  ({ place, things = "", verb = "" }) => {
    const clauses = thingsOf({ things, verb });
    // "Services live in backend/" says where they lie, and not who may import them.
    return outsidePlace(place, verb !== "" || /import|call/i.test(things) ? clauses : unlessLayers(clauses));
  },
);

/** "X may only import from Y". A list of places alone says nothing of packages. */
const allowLists = wordings(
  [
    `(?<subject>.+?) (?:${MAY} )?(?:only (?:imports?(?: from)?|depends? on)|(?:imports?|depends?) only(?: from| on)?) (?<targets>.+)`,
  ],
  ({ subject = "", targets = "" }) => {
    const own = readPlaces(subject);
    const allowed = every(
      splitList(targets).filter((item) => !/^(?:itself|each other)$/i.test(item)),
      (item) => readImportTarget(item, true),
    );
    if (!own || !allowed) return undefined;
    const allow = [...own.globs, ...allowed.flatMap(({ entries }) => entries)];
    const namesPackages = allowed.some(({ entries }) => entries.every((entry) => !/^(?:\*\*|\.)\//.test(entry)));
    const options = namesPackages ? { allow } : { deny: ["./**"], allow };
    const reports = `imports of ${namesPackages ? "anything" : "project files"} but ${enumerate(allow.map(quote), "and", 4)}`;
    return inPlace(subject, [
      {
        keys: { use: "restricted-imports", options },
        reports,
        grounds: waived(allowed.flatMap(({ grounds }) => grounds)),
      },
    ]);
  },
);

const PACKAGES = "(?:workspace )?(?:packages?|workspaces?)";
const BY_NAME = "(?:by|via|using|through|with) (?:their |its |the )?(?:(?:package|workspace) )?names?";
const NOT_RELATIVE = "(?:,? (?:and )?(?:not|never) (?:by |via |through |with )?relative (?:paths?|imports))?";

const workspaces = wordings(
  [
    `${ALL}${PACKAGES} (?:${MUST} )?(?:only )?import (?:from )?(?:each other|one another|other packages)(?: only)? ${BY_NAME}${NOT_RELATIVE}`,
    `(?:import (?:other )?${PACKAGES}|(?:cross-package imports|imports (?:between|across) ${PACKAGES}) (?:${MUST} )?(?:be|go))(?: only)? ${BY_NAME}${NOT_RELATIVE}`,
    `(?:cross-package imports|imports (?:between|across) ${PACKAGES}) (?:${MUST} )?use (?:the )?(?:package|workspace) names?${NOT_RELATIVE}`,
    `(?:no|(?:${PACKAGES} )?${NEVER} use) relative (?:imports|paths) (?:between|across|into other|to other) (?:${PACKAGES}|package boundaries)`,
    `${PACKAGES} ${NEVER} import (?:from )?(?:each other|one another|other packages) (?:by|via|using|through|with) relative paths?`,
  ],
  () => [{ keys: { use: "workspace-imports" }, reports: "relative imports that reach into another workspace package" }],
);

const RATHER = "(?:,? (?:and )?(?:not|never)|,? instead of|,? rather than| over)";

/** "Use X, not Y" bans Y. Whether X is used in its place is not seen, and need not be. */
const replacements = wordings(
  [
    `(?:always |(?:we|you|all code|code) (?:${MUST} )?)?use (?<better>.+?)${RATHER} (?:(?<verb>using|calling|importing) )?${THINGS}`,
    `(?:always )?use (?<better>.+?) \\((?:not|never) ${THINGS}\\)`,
    `prefer (?<better>.+?) (?:over|to) (?:(?<verb>using|calling|importing) )?${THINGS}`,
  ],
  ({ better = "", things = "", verb }) => {
    // A purpose limits the ban. And `lodash/get` is the very package that "not lodash" would ban.
    const hasPurpose = /\b(?:for|in|on|to|when|where|if|only|inside|with)\b/i.test(maskCode(better));
    const isSame = splitList(things).some((thing) =>
      better.toLowerCase().includes(
        unquote(thing)
          .toLowerCase()
          .replace(/\.\*$|\(\)$/, ""),
      ),
    );
    return hasPurpose || isSame || better.split(" ").length > 6
      ? undefined
      : unlessLayers(thingsOf({ things, verb: verb?.replace(/^using/i, "use") }));
  },
);

const namedExports = wordings(
  [
    `(?:(?<subject>.+?) (?:${MUST} )?)??(?:(?:only use|use only|always use|only have|only) named exports|(?:use |have )?named exports (?:only|exclusively))(?:,? (?:and )?(?:no|not|never) default exports?)?`,
    `(?:(?<subject>.+?) (?:${MUST} )?)??use named exports(?:,? (?:not|never|instead of|rather than) default(?: exports?)?)?`,
    `${ALL}exports ${MUST} be named`,
  ],
  ({ subject }) => inPlace(subject, [DEFAULT_EXPORTS]),
);

export const BANS = [...workspaces, ...namedExports, ...allowLists, ...confinements, ...bans, ...replacements];

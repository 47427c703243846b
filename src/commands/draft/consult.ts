import { count } from "../../source/text/phrases.js";
import { type Question, placeOfQuestion, briefFor, plantingBriefFor, feedbackOn, escapesIn } from "./brief.js";
import type { Desk } from "./desk.js";
import { plantsIn, tryPlants, type Trial } from "./plants.js";
import { prove, placesOf } from "./prove.js";
import { type Proposed, type TurnedDown, draftsIn, readDraft } from "./reply.js";

/** Few enough that a model goes through them all, and that its reply is not cut short. */
const QUESTIONS_PER_BRIEF = 120;

type Draft = Proposed | TurnedDown;

interface Consultation {
  questions: readonly Question[];
  /** The grammar's own drafts. */
  understood: readonly Proposed[];
  /** Whether the drafts are also tried on planted violations. */
  plants: boolean;
  answer: (brief: string) => Promise<string>;
}

/** Asks a model for drafts, and gives it one chance to mend what came of them. */
export async function consult(desk: Desk, { questions, understood, plants, answer }: Consultation): Promise<Draft[]> {
  const ask = async <T>(
    stage: string,
    all: readonly Question[],
    brief: (batch: Question[]) => string,
    read: (reply: string) => T[],
  ): Promise<T[]> => {
    const items: T[] = [];
    const batches = Math.ceil(all.length / QUESTIONS_PER_BRIEF);
    for (let index = 0; index < batches; index++) {
      const batch = all.slice(index * QUESTIONS_PER_BRIEF, (index + 1) * QUESTIONS_PER_BRIEF);
      process.stderr.write(`Asking for ${stage}, ${index + 1} of ${batches}, for ${count(batch.length, "item")}\n`);
      items.push(...read(await answer(brief(batch))));
    }
    return items;
  };
  const draftsOf = (reply: string): Draft[] => draftsIn(reply, "The reply").map(readDraft);
  const about = (places: readonly string[]): Question[] =>
    questions.filter((question) => places.includes(placeOfQuestion(question)));

  const first = await ask("drafts", questions, (batch) => briefFor(desk, batch), draftsOf);
  const { proven, turnedDown } = prove(desk, [...first, ...(plants ? understood : [])]);
  const planted = await ask(
    "violations",
    plants ? about(proven.flatMap(placesOf)) : [],
    (batch) => plantingBriefFor(desk, batch),
    (reply) => plantsIn(reply, desk.project),
  );
  const escaped = [...tryPlants(desk, proven, planted).values()].flatMap((trial) => trial.escaped);

  const own = proven.filter(({ draft }) => draft.given);
  const again = about([
    ...[...turnedDown, ...escaped].map((each) => each.for),
    ...own.filter(({ findings }) => findings.length > 0).flatMap(placesOf),
  ]);
  const correctionsBrief = (batch: Question[]): string => {
    const isAsked = (place: string): boolean => batch.some((question) => placeOfQuestion(question) === place);
    const tried = own.flatMap((each) =>
      placesOf(each)
        .filter(isAsked)
        .map((place) => ({ given: { ...each.draft.given, for: place }, findings: each.findings })),
    );
    const ofBatch = <T extends { for: string }>(all: T[]): T[] => all.filter((each) => isAsked(each.for));
    return briefFor(desk, batch, ...feedbackOn(ofBatch(turnedDown), tried), ...escapesIn(ofBatch(escaped)));
  };
  const mended = await ask("corrections", again, correctionsBrief, draftsOf);

  const revisited = new Set(again.map(placeOfQuestion));
  const drafts = [
    ...understood,
    ...first.filter((each) => !revisited.has(each.for)),
    ...mended.filter((each) => revisited.has(each.for)),
  ];
  if (escaped.length === 0) return drafts;
  const trials = tryPlants(desk, prove(desk, drafts).proven, planted);
  return drafts.map((draft) => afterTrial(draft, trials.get(draft.for)));
}

/** A statement that can be broken unseen is at most partly enforced. */
function afterTrial(draft: Draft, trial: Trial | undefined): Draft {
  const [likeliest] = trial?.escaped ?? [];
  if ("reason" in draft || !likeliest) return draft;
  if (!trial?.isFailed) return { ...draft, keys: { ...draft.keys, partly: true }, misses: likeliest.how };
  const reason = `It misses the likeliest violation (${likeliest.how}). Leave the statement to \`review\`.`;
  return { for: draft.for, name: draft.name, reason, given: draft.given };
}

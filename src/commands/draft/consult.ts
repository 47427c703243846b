import { count } from "../../source/text/phrases.js";
import { briefFor, feedbackOn, placeOfQuestion, type Question } from "./brief.js";
import { Desk } from "./desk.js";
import { prove, type Proven } from "./prove.js";
import { draftsIn, placeOf, readDraft } from "./reply.js";

/** Few enough that a model goes through them all, and that its reply is not cut short. */
const QUESTIONS_PER_BRIEF = 120;

/** Asks a model for drafts, and gives it one chance to mend what came of them. */
export async function consult(
  desk: Desk,
  questions: readonly Question[],
  answer: (brief: string) => Promise<string>,
): Promise<unknown[]> {
  const askAbout = async (
    stage: string,
    all: readonly Question[],
    feedback: (places: Set<string>) => string[],
  ): Promise<unknown[]> => {
    const drafts: unknown[] = [];
    const batches = Math.ceil(all.length / QUESTIONS_PER_BRIEF);
    for (let index = 0; index < batches; index++) {
      const batch = all.slice(index * QUESTIONS_PER_BRIEF, (index + 1) * QUESTIONS_PER_BRIEF);
      process.stderr.write(`${stage} ${index + 1} of ${batches}, for ${count(batch.length, "item")}\n`);
      const brief = briefFor(desk, batch, ...feedback(new Set(batch.map(placeOfQuestion))));
      drafts.push(...draftsIn(await answer(brief), "The reply"));
    }
    return drafts;
  };

  const first = await askAbout("Asking for drafts,", questions, () => []);
  const { proven, turnedDown } = prove(desk, first.map(readDraft));
  const doubtful = new Set([
    ...turnedDown.map((each) => each.for),
    ...proven.filter(({ findings }) => findings.length > 0).flatMap(placesOf),
  ]);
  const again = questions.filter((question) => doubtful.has(placeOfQuestion(question)));
  const mended = await askAbout("Asking for corrections,", again, (places) =>
    feedbackOn(
      turnedDown.filter((each) => places.has(each.for)),
      proven.flatMap((each) =>
        placesOf(each)
          .filter((place) => places.has(place))
          .map((place) => ({ given: { ...each.draft.given, for: place }, findings: each.findings })),
      ),
    ),
  );
  const revisited = new Set(again.map(placeOfQuestion));
  return [
    ...first.filter((each) => !revisited.has(placeOf(each))),
    ...mended.filter((each) => revisited.has(placeOf(each))),
  ];
}

function placesOf({ draft, statements }: Proven): string[] {
  return statements.length > 0 ? statements.map(({ place }) => place) : [draft.for];
}

/** An escape, a class, a group's opening or any other character, then its quantifier. */
const TOKEN =
  /(\\[pPu]\{[^}]*\}|\\u[\da-f]{4}|\\x[\da-f]{2}|\\.|\[(?:\\.|[^\]\\])*\]|\(\?<?[:=!]|\(\?<\w+>|.)([*+?]|\{\d+,?\d*\})?\??/gis;
const STRUCTURE = /^(?:[()|^$]|\\[bB]$)/;
const MAX_WAYS = 16;
const SAMPLE = Array.from({ length: 256 }, (_, code) => String.fromCharCode(code));

/**
 * Whether a regex takes at most quadratic time. It may have one repeat, or several that each end where the next
 * character tells it to. Anything else may be harmless too, and gets a timer.
 */
export function isTame({ source, flags }: RegExp): boolean {
  if (/\\[1-9kc]|\(\?<[=!]/.test(source) || flags.includes("v")) return false;
  const tokens = Array.from(source.matchAll(TOKEN), ([, atom = "", count = ""]) => ({ atom, count }));
  const choices = tokens.filter(({ count }) => count === "?").length;
  const branches = tokens.filter(({ atom }) => atom === "|").length;
  const groups = Math.min(tokens.filter(({ atom }) => atom === ")").length + 1, branches);
  const ways = 2 ** choices * (branches === 0 ? 1 : (branches / groups + 1) ** groups);
  const repeats = tokens.flatMap((token, index) =>
    /^[*+{]/.test(token.count) ? [{ ...token, next: tokens[index + 1] }] : [],
  );
  if (ways > MAX_WAYS || repeats.some(({ atom }) => atom === ")")) return false;

  const takes = (atom: string): string[] => {
    const regex = new RegExp(atom, flags.replace(/[gy]/g, ""));
    return SAMPLE.filter((character) => regex.test(character));
  };
  const endsPlainly = ({ atom, next }: (typeof repeats)[number]): boolean => {
    if (!next) return true;
    // The sample speaks for what follows only if that is plain ASCII, or a class such as `\w`.
    if (STRUCTURE.test(next.atom) || /^[*?{]/.test(next.count) || /^(?:\.|\[\^)|\\[SWDpPux]|[^ -~]/.test(next.atom))
      return false;
    const own = takes(atom);
    return !takes(next.atom).some((character) => own.includes(character));
  };
  return repeats.length <= 1 || repeats.every(endsPlainly);
}

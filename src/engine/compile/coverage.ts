import { enumerate } from "../../source/text/phrases.js";
import { missingPackageFor } from "../ast-grep.js";
import type { Matcher } from "../matcher.js";
import type { Context } from "./context.js";

const OTHER_LANGUAGES = new Set(".py .go .java .kt .rb .rs .php .cs .swift .c .cc .cpp .dart .scala .ex".split(" "));

/** The part of an article's scope that its matcher cannot read. */
export interface Gap {
  message: string;
  /** It can read nothing that is in scope. */
  total: boolean;
  /** The scope names a language, and only a package is missing. */
  avoidable: boolean;
}

export function gapOf({ reads, lacks }: Matcher, context: Context, isCodePattern: boolean): Gap | undefined {
  const lacking = lacks?.(context.project);
  if (lacking) return { message: lacking, total: false, avoidable: false };
  if (!reads) return undefined;
  const extensions = [...context.extensions()];
  const isRead = (extension: string): boolean => reads(`file${extension}`);
  const total = !extensions.some(isRead);
  // Data files lie beside code in most folders, and nobody expects a rule about code to read them.
  const matters = (extension: string): boolean =>
    OTHER_LANGUAGES.has(extension) || (total && context.namedExtensions.includes(extension));
  const unread = extensions.filter((extension) => !isRead(extension) && matters(extension));
  if (unread.length === 0) return undefined;
  const installable = isCodePattern ? unread.filter(missingPackageFor) : [];
  const remedy =
    installable.length > 0
      ? `Install ${enumerate(installable.flatMap((each) => missingPackageFor(each) ?? []))}`
      : "Use `forbid` for those";
  return {
    message: `It cannot read the ${enumerate(unread)} files in its scope. ${remedy}, or narrow the scope.`,
    total,
    avoidable: installable.some((extension) => context.namedExtensions.includes(extension)),
  };
}

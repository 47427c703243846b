import { createRule } from "../../src/engine/create-rule.js";
import { someOf } from "../../src/engine/rule-options.js";
import { credentialsIn } from "../../src/models/values/secrets.js";

/** Translations are full of keys called `password`, and lock files of packages called `token`. */
const WORDING = /(?:^|\/)(?:locales?|i18n|l10n|lang|langs|translations?|messages)[/.]|[.-]lock\.\w+$|\.lock$/;

export default createRule({
  name: "no-hardcoded-secrets",
  description: "keys, tokens and passwords that are written into a file",
  reads: () => true,
  needsSyntax: false,
  defaultScope: "**",
  repairable: true,
  fixable: true,
  options: { values: someOf(["generated", "chosen"], ["generated", "chosen"]) },
  check({ source, options: { values }, report }) {
    for (const secret of source.derive(credentialsIn)) {
      if (!values.includes(secret.isChosen ? "chosen" : "generated")) continue;
      if (secret.name === undefined) report(secret, "This is a credential. Read it from the environment.");
      else if (!WORDING.test(source.name))
        report(secret, `\`${secret.name}\` holds a credential. Read it from the environment.`);
    }
  },
});

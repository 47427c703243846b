import { it } from "vitest";
import { checking } from "../support/marked.js";

const check = checking("no-raw-markup");

it("follows data into markup", () =>
  check({
    "a.js": `const bold = (text) => \`<b>\${text}</b>\`;
      export function show(box, user, rows) {
        box.innerHTML = user.name; ✗
        box.innerHTML += bold(user.name.trim()); ✗
        box.outerHTML = rows.map((row) => "<li>" + row.title + "</li>").join(""); ✗
      }`,
  }));

it("is quiet about what is escaped, constant, markup already, or made by a package", () =>
  check({
    "a.js": `import { render } from "diagrams";
      const LABELS = { on: "<b>On</b>" }, EMPTY = "<p></p>";
      export function show(box, user, state) {
        box.innerHTML = \`<b>\${escapeHtml(user.name)}</b> \${user.pets.length}\`;
        box.innerHTML = state ? LABELS[state] : EMPTY;
        box.innerHTML = user.card.innerHTML + render(user);
        box.innerHTML = \`<a class="\${state.kind}" href="\${location.origin}">\${state.percent}%</a>\`;
        document.createElement("textarea").innerHTML = user.name;
      }`,
  }));

it("does not take a name that denies it for an escaped text", () =>
  check({
    "a.js": "(box, unsafeText) => (box.innerHTML = unsafeText); ✗\n(box, safeText) => (box.innerHTML = safeText);",
  }));

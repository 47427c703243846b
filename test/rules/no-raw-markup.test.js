import { describe, it } from "vitest";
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

describe("other sinks", () => {
  const files = {
    "a.jsx": `import { createElement, useState } from "react";
      export function show(box, user) {
        box.insertAdjacentHTML("beforeend", \`<li>\${user.name}</li>\`); ✗
        box.shadowRoot.setHTMLUnsafe(user.comment); ✗
        box.insertAdjacentHTML(user.name, "<hr>");
        box.setHTMLUnsafe(user.comment, { sanitizer });
      }
      export const Post = ({ post }) => <p dangerouslySetInnerHTML={{ __html: post.body }} />; ✗
      export const plain = (post) => createElement("p", { dangerouslySetInnerHTML: { __html: post.body } }); ✗
      export function Card({ post }) {
        const markup = { __html: post.title };
        return <h1 dangerouslySetInnerHTML={markup} />; ✗
      }
      export function Code() { const [highlighted] = useState(""); return <p dangerouslySetInnerHTML={{ __html: highlighted }} />; }
      export const Clean = ({ post }) => <p dangerouslySetInnerHTML={{ __html: sanitize(post.body) }} />;
      export const Theme = ({ theme }) => <style dangerouslySetInnerHTML={{ __html: theme.content }} />;`,
  };

  it("are reported where the option names them", () =>
    check(files, { sinks: ["insertAdjacentHTML", "setHTMLUnsafe", "dangerouslySetInnerHTML"] }));

  it("are left alone by default", () => check({ "a.jsx": files["a.jsx"].replaceAll("✗", "") }));
});

it("follows what is appended, and a replacement that escapes nothing", () =>
  check({
    "a.ts": `export function show(box, users, post) {
        let list = "<ul>";
        for (const user of users) list += \`<li>\${user.name}</li>\`;
        box.innerHTML = list; ✗
        box["innerHTML"] ||= post.message.replace(/\\n/g, "<br>"); ✗
        box.innerHTML = post.message.replace(/</g, "&lt;");
      }`,
  }));

it("is quiet about the rows of a list that is written out, and about TrustedHTML", () =>
  check({
    "a.ts": `const TABS = [{ title: "Boats" }, { title: "Docks" }];
      export function show(box, user, content: TrustedHTML) {
        for (const tab of TABS) box.innerHTML += \`<b>\${tab.title}</b>\`;
        box.innerHTML = TABS.map((tab) => \`<b>\${tab.title}</b>\`).join("");
        for (const tab of [...TABS, { title: user.name }]) box.innerHTML += \`<b>\${tab.title}</b>\`; ✗
        box.innerHTML = content;
      }`,
  }));

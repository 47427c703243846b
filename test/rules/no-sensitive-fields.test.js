import { it } from "vitest";
import { checking } from "../support/marked.js";
import { express, handling } from "../support/servers.js";

const check = checking("no-sensitive-fields");

it("finds a password at any depth, and spares what only speaks of one", () =>
  check(
    handling(`if (a) return res.json({ user: { name, password } }); ✗
      if (b) return res.json(users.map((user) => ({ password_hash: user.hash }))); ✗
      if (c) return res.json({ ...user, password: undefined, hasPassword, pwd: !!user.hash });
      if (d) { const shown = { name, password }; shown.password = ""; return res.json(shown); }
      if (e) { const password = generatePassword(24); return res.json({ password }); }
      if (i) return res.json({ password_hash: user.hash ? "set" : null });
      if (f) return res.json({ password: shareLink.password });
      if (g) return res.json({ password: pageOwner.password }); ✗
      if (h) return res.json({ passwordHash: shareLink.hash }); ✗
      res.status(422).json({ password: problem });`),
  ));

it("lets a masked password through", () =>
  check(
    express(`const maskValue = (key, value) => (isSecret(key) ? "••••" : value), trimmed = (value) => value;
      app.get("/a", (req, res) => res.json({ password: maskValue("password", saved.password) }));
      app.get("/b", (req, res) => res.json({ password: trimmed(saved.password) })); ✗`),
  ));

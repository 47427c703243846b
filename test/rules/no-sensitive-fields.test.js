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
      if (g) return res.json({ password: genPassword(24) });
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

it("lets a record through that is masked as a whole", () =>
  check(
    express(`const maskLogin = (login) => (login.password ? { ...login, password: "••••" } : login);
      app.get("/a", (req, res) => res.json(maskLogin({ name, password })));
      app.get("/b", (req, res) => res.json({ name, password })); ✗`),
  ));

it("lets a route answer with the password that it was asked to make, and with no record's", () =>
  check(
    express(`app.post("/encrypt-password", (req, res) => res.json({ encryptedPassword: encrypt(req.body.password) }));
      app.post("/users/:id/reset-password", async (req, res) => res.json({ password: await reset(req.params.id) }));
      app.post("/password/reset", (req, res) => res.json({ password: user.password })); ✗
      app.post("/change-password", (req, res) => res.json({ password })); ✗
      app.get("/mqtt", (req, res) => res.json({ password: mqtt.password }));`),
    { allow: ["GET /mqtt"] },
  ));

it("lets a route hand out the credentials that it is named for", () =>
  check(
    express(`app.get("/pumps/:id/credentials", (req, res) => res.json({ credentials: { password: pump.secret } }));
      app.get("/pumps/:id", (req, res) => res.json({ credentials: { password: pump.secret } })); ✗`),
  ));

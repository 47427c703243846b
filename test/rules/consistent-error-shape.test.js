import { it } from "vitest";
import { checking } from "../support/marked.js";
import { express, handling } from "../support/servers.js";

const check = checking("consistent-error-shape");

const errors = (...bodies) =>
  handling(
    bodies.map((body) => `\nif (a) return res.status(400).json(${body.replace(/( ✗)?$/, ");$1")}`).join("") + "\n",
  );

it("finds the odd one out", () => check(errors("{ error }", "{ error, code }", '{ error: "a" }', "{ message } ✗")));

it("needs a habit", () => check(errors("{ error }", "{ error }", "{ message }", "{ message }")));

it("can name the shape", async () => {
  await check(errors("{ error: { code, message } }", '{ error: "a" } ✗'), { shape: "envelope" });
  await check(errors("{ type, title }", "{ error } ✗"), { shape: "problem" });
});

it("leaves a health check and a webhook their own shapes", () => {
  const route = (path, body) => `app.post("${path}", (req, res) => res.status(503).json(${body}));`;
  const usual = ["/a", "/b", "/c", "/d", "/e", "/f"].map((path) => route(path, "{ error }")).join("\n");
  return check(
    express(
      `${usual}\n${route("/healthz", "{ ok }")}\n${route("/stripe/webhook", "{ ok }")}\n${route("/g", "{ ok }")} ✗`,
    ),
  );
});

it("takes either of two fields that nearly all have", () =>
  check(errors(...Array(4).fill("{ error, message }"), "{ error }", "{ reason } ✗")));

import { it } from "vitest";
import { checking, RANDOM } from "../support/marked.js";

const check = checking("no-hardcoded-secrets");

it("finds credentials in any text file", () =>
  check({
    "a.ts": `const API_KEY: string = '${RANDOM}'; ✗\nconst s = process.env.JWT_SECRET || "topsecretvalue"; ✗\nf("ghp_${RANDOM}${RANDOM}"); ✗`,
    "b.yml": `db:\n  password: ${RANDOM} ✗\n  url: postgres://app:${RANDOM}@db.internal.io/app ✗`,
    "c.py": `SECRET_KEY = "${RANDOM}" ✗\npassword = "purple-otter-lamp" ✗`,
    "d.json": `{ "clientSecret": "${RANDOM}" } ✗`,
    Dockerfile: `ENV NPM_TOKEN=${RANDOM} ✗`,
  }));

it("spares labels, placeholders and references", () =>
  check({
    "a.ts": `f({ password: "Password is required", token: "access_token", apiKey: "your-api-key-here", secret: "JWT_SECRET" });
      f({ password: "auth.fields.password", apiKey: "x-api-key", publicKey: "${RANDOM}", tokenUrl: "https://a.io/v2/token" });
      const cacheKey = "${RANDOM}", password = "current-password", token = \`\${prefix}-12345678\`;`,
    "b.yml":
      "password: ${DB_PASSWORD}\ntoken: ${{ secrets.TOKEN }}\nurl: postgres://app:hunter22@localhost/app\nsecret: /run/secrets/db",
    "locales/fi.json": '{ "password": "salasana-uusi-tunnus" }',
  }));

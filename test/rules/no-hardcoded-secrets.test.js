import { createHash, generateKeyPairSync } from "node:crypto";
import { expect, it } from "vitest";
import { checking, fixed, RANDOM } from "../support/marked.js";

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
      f({ key_password: "keyPassword" });
      f({ AUTH_SECRET: "production" === mode ? required : optional });
      const cacheKey = "${RANDOM}", password = "current-password", token = \`\${prefix}-12345678\`;`,
    "b.yml":
      "password: ${DB_PASSWORD}\ntoken: ${{ secrets.TOKEN }}\nurl: postgres://app:hunter22@localhost/app\nsecret: /run/secrets/db",
    "values.yaml": "keys:\n  - secretKey: password",
    "locales/fi.json": '{ "password": "salasana-uusi-tunnus" }',
  }));

it("tells what is public, encrypted or an illustration from what is secret", () =>
  check({
    "a.ts": `f({ apiKey: "pk_live_${RANDOM}", example: { secret: "${RANDOM}" }, [Brand.OnePassword]: "1Password" });
      start({ apiKey: "${RANDOM}", authDomain: "shop.io" }); // This is not a secret.
      const SCRAMBLE_SECRET = "${RANDOM}";
      enum Ids { Plain = "${RANDOM}", OnePassword = "${RANDOM}" }
      enum Keys { Region = "eu", ApiSecret = "${RANDOM}" } ✗
      import { createHmac } from "node:crypto"; createHmac("sha256", "${RANDOM}"); ✗
      connect("Host=db.shop.io;Password=${RANDOM}", "Host=localhost;Password=${RANDOM}"); ✗`,
    "compose.yml": "POSTGRES_PASSWORD: p0stgr3s",
    "b.yml": `password: ENC[AES256_GCM,data:${RANDOM}]\ntoken: "{cipher}${RANDOM}"`,
  }));

it("offers no variable in place of a hash", async () => {
  const code = `f({ password: "$2b$10$${RANDOM}" });`;
  const { text, suggestions, messages } = await fixed(["use: no-hardcoded-secrets"], { "a.js": code });
  expect([text, suggestions, messages.length]).toEqual([code, [], 1]);
});

it("spares the examples of an OpenAPI document", () =>
  check({
    "api.yaml": `openapi: 3.1.0\nexample:\n  user:\n    password: ${RANDOM}\nx-admin:\n  password: ${RANDOM} ✗`,
    "min.json": `{ "openapi": "3.1.0", "example": 1, "password": "${RANDOM}" } ✗`,
    "app.yaml": `example:\n  password: ${RANDOM} ✗`,
  }));

it("spares Rust's inline tests, a CI job's settings, a stand-in certificate and Firebase's config on one line", () =>
  check({
    "a.rs": `let api_key = "${RANDOM}"; ✗\n#[cfg(test)]\nmod tests {\n  let password = "${RANDOM}";\n}`,
    "docker/ci.env": `SECRET_KEY=${RANDOM}`,
    "example.env": `SECRET_KEY=${RANDOM}`,
    "latest.env": `SECRET_KEY=${RANDOM} ✗`,
    "docker/live.env": `SECRET_KEY=${RANDOM} ✗`,
    "fake-certs/a.key": `-----BEGIN PRIVATE KEY-----\n${RANDOM.repeat(3)}`,
    "certs/a.key": `-----BEGIN PRIVATE KEY----- ✗\n${RANDOM.repeat(3)}`,
    "web.env": `A='{"apiKey":"${RANDOM}","authDomain":"shop.io"}'\nB='{"apiKey":"${RANDOM}"}' ✗`,
  }));

it("tells a key from one that was cut short for a sample", () => {
  const { privateKey } = generateKeyPairSync("rsa", { modulusLength: 1024 });
  const [begin, first, ...rest] = privateKey.export({ type: "pkcs8", format: "pem" }).trim().split("\n");
  return check({
    "whole.pem": [`${begin} ✗`, first, ...rest].join("\n"),
    "start.sh": `run "${[begin, first, rest.at(-1)].join("\\n")}"`,
  });
});

it("spares a command's help, and takes a default of the environment for a fallback", () =>
  check(
    {
      "cli.js": `help(\`\n  Examples\n    {"encryptionKey":"${RANDOM}"}\n\`);`,
      "config.js": `const { ROOT_PASSWORD = "hunter22", PORT } = process.env; ✗\nconst user = { password: "hunter22" };`,
    },
    { values: "generated" },
  ));

it("takes a seed's values for made up, unless they were issued", () =>
  check(
    {
      "db/seed.ts": `add({ apiKey: "${RANDOM}" });\nf("ghp_${RANDOM}${RANDOM}"); ✗`,
      "db/seedling.ts": `add({ apiKey: "${RANDOM}" }); ✗`,
    },
    { values: "generated" },
  ));

it("tells the password of a URL from the word for one", () =>
  check({
    "help.js": 'show("http://myuser:mypassword@proxy.com:1337");\nuse("http://bot:mypassword77x@proxy.com"); ✗',
  }));

it("spares a test-mode key that is given as an example", () =>
  check({
    "tools.json": `[{ "example": "sk_test_${RANDOM}" },\n{ "value": "sk_test_${RANDOM}" }, ✗\n{ "example": "sk_live_${RANDOM}" }] ✗`,
  }));

it("knows AWS's sample key in any language, and a constant that warns its reader", () =>
  check({
    "pt.json": `{\n"a": "AKIA${"IOSFODNN7"}EXEMPLO",\n"b": "AKIA${"Q3ZRT6WNB"}EXEMPLO" ✗\n}`,
    "types.js": "const propTypesSecret = 'SECRET_DO_NOT_PASS_THIS_OR_YOU_WILL_BE_FIRED';",
  }));

it("spares a value in a doc comment's example, and no other in a comment", () =>
  check({
    "a.js": `/**\n * @apiSuccessExample {json}\n * { "session_token": "${RANDOM}" }\n * @see { "token": "${RANDOM}" } ✗\n */`,
  }));

it("spares the examples of a schema in a doc comment, and not its other values", () =>
  check({
    "a.js": `/**
 * @swagger
 * /login:
 *   examples:
 *     first:
 *       value:
 *         user: ann
 *         token: "${RANDOM}"
 *   default:
 *     token: "${RANDOM}" ✗
 */`,
  }));

it("spares the key's ID in a presigned URL", () => {
  const id = `AKIA${"Q3ZRT6WNB"}HJK2MPD`;
  return check({ "a.yaml": `shot: https://example.com/a.png?a=b\\u0026X-Amz-Credential=${id}%2F2024\nid: ${id} ✗` });
});

it("takes the named values in a test runner's config for made up", () => {
  const config = `export default { env: { MASTER_KEY: "${RANDOM}" } };`;
  return check({ "vitest.config.ts": config, "vite.config.ts": `${config} ✗` });
});

it("spares a JWT that has expired", () => {
  const jwt = (claims) =>
    [{ alg: "HS256" }, claims].map((part) => Buffer.from(JSON.stringify(part)).toString("base64url")).join(".");
  const line = (claims) => `{ "token": "${jwt({ sub: RANDOM, ...claims })}.${RANDOM}" }`;
  return check({ "a.http": `${line({ exp: 1.6e9 })}\n${line({ exp: 9e9 })} ✗\n${line({})} ✗` });
});

it("spares a scanner's digests, and named values in stories and mocks", () =>
  check({
    ".secrets.baseline": `{ "hashed_secret": "${RANDOM}",\n"hashed_password": "${RANDOM}" } ✗`,
    "stories/feed.ts": `const client = { token: "${RANDOM}" }; ✗`,
    "stories/userMock.ts": `const user = { token: "${RANDOM}" };\nf("ghp_${RANDOM}${RANDOM}"); ✗`,
  }));

it("spares a call that names a setting, and the name of a header or a variable", () =>
  check({
    "config.toml": `secret_key = "env(S3_SECRET_KEY_2024)"\napi_key = "${RANDOM}" ✗`,
    "a.json": '{ "credential": "x-6529-auth" }',
    "b.json": '{ "secretAccessKey": "S3_AWS_SECRET_ACCESS_KEY",\n"apiKey": "K9X2M7Q4Z8B3N6V1_KEY" } ✗',
  }));

it("counts the hash of a password among the chosen values", async () => {
  const row = `{ "password": "$2a$10$${RANDOM}${RANDOM}" }`;
  await check({ "accounts.json": row }, { values: "generated" });
  await check({ "accounts.json": `${row} ✗` }, { values: "chosen" });
});

it("takes the named values of a test's or a dev container's settings for throwaway", () => {
  const config = `{ "secret": "${RANDOM}" }`;
  return check({
    "config/test.json": config,
    ".env.devcontainer": `SECRET=${RANDOM}`,
    "config/default.json": `${config} ✗`,
  });
});

it("spares a marker that a script replaces, and a coin among IDs of its own form", () => {
  const hex = (seed) => createHash("sha256").update(seed).digest("hex");
  const row = (name) => `{ "tx": "${hex("a")}", "${name}": "${hex("b")}", "pool": "${hex("c")}" }`;
  return check({
    "a.json": '{ "password": "__S3BUCKET2_LOGIN__" }',
    "b.json": row("reward_token"),
    "c.json": `${row("refresh_token")} ✗`,
  });
});

it("finds a credential whose name is not right before it", () =>
  check({
    "client.js": `fetch(url, { headers: { Authorization: "Bearer ${RANDOM}" } }); ✗
      request.setRequestHeader("Authorization", "Basic ${btoa(`shop:${RANDOM}`)}"); ✗
      headers.set("x-api-key", "${RANDOM}"); ✗
      const env = [{ name: "MAIL_PASSWORD", value: "${RANDOM}" }]; ✗
      fetch("https://api.tides.io/v1/ports?units=m&api_key=${RANDOM}"); ✗`,
    "mail.js": `import { Resend } from "resend";\nnew Resend("re_${RANDOM}"); ✗`,
    "deploy.sh": `curl -H "Authorization: token ${RANDOM}" $URL ✗\ncurl -H 'X-Auth-Token: ${RANDOM}' $URL ✗`,
    "settings.xml": `<password>${RANDOM}</password> ✗
      <string name="maps_api_key"><![CDATA[${RANDOM}]]></string> ✗
      <add key="Mail:ApiKey" value="${RANDOM}" /> ✗`,
    "Info.plist": `<key>ClientSecret</key>\n<string>${RANDOM}</string> ✗`,
    "pod.yaml": `env:\n  - name: DB_PASSWORD\n    value: ${RANDOM} ✗\n  - name: API_TOKEN\n    value: "${RANDOM}" ✗`,
  }));

it("leaves alone what only stands in such a place", () =>
  check({
    "client.js": `fetch(url, { headers: { Authorization: \`Bearer \${token}\` } });
      const route = { authorization: "workspace-administrators" }, header = "Authorization: Bearer YOUR_ACCESS_TOKEN";
      const trial = { Authorization: "Basic ${btoa("testuser:testpwd")}" };
      translate("password", "forgot-it-again");
      const env = [{ name: "BUILD_ID", value: "${RANDOM}" }];
      const logo = "https://cdn.tides.io/logo.png?alt=media&token=${RANDOM}";
      fetch("https://api.tides.io/v1/ports?pageToken=${RANDOM}");`,
    "settings.xml": '<password>${env.MAIL_PASSWORD}</password>\n<string name="password">Passwort</string>',
    "pod.yaml": "env:\n  - name: DB_PASSWORD\n    valueFrom: { secretKeyRef: { name: db, key: password } }",
  }));

it("is not sure of a bare token in a link", async () => {
  const link = (name) => `fetch("https://pay.tides.io/checkout?${name}=${RANDOM}");`;
  await check({ "a.js": `${link("token")}\n${link("access_token")} ✗` }, { values: "generated" });
  await check({ "a.js": `${link("token")} ✗` });
});

it("pairs a name with the value of its own record, in either order", () =>
  check({
    "site.xml": `<property><name>db.password</name><value>${RANDOM}</value></property> ✗
      <property name="password"><value>${RANDOM}</value></property> ✗
      <meta-data android:name="API_SECRET" android:value="${RANDOM}" /> ✗
      <add value="${RANDOM}" key="ApiKey" /> ✗
      <add key="ApiKey" /><add value="${RANDOM}" key="BuildId" />
      <password>{${btoa(RANDOM)}}</password>`,
    "pod.yaml": `- value: ${RANDOM} ✗\n  name: DB_PASSWORD\n- name: BUILD\n  value: ${RANDOM}\n- name: API_TOKEN\n- value: ${RANDOM}`,
    "stack.json": `[{ "ParameterKey": "DbPassword", "ParameterValue": "${RANDOM}" }, ✗
      { "key": "api_key", "type": "secret", "value": "${RANDOM}" }, ✗
      { "name": "DB_PASSWORD", "value": "@Vault.Secret(id=${RANDOM})" }]`,
    "main.tf": `variable "db_password" {\n  type = string\n  default = "${RANDOM}" ✗\n}`,
    Dockerfile: `ENV API_TOKEN ${RANDOM} ✗\nRUN deploy --password ${RANDOM} ✗`,
    "a.js": `get(\`\${base}/ports?api_key=${RANDOM}\`); ✗\nsendTemplate("reset-password", "d-${RANDOM}");`,
  }));

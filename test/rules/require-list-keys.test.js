import { it } from "vitest";
import { checking } from "../support/marked.js";

const check = checking("require-list-keys");

it("wants a key that is not the index", () =>
  check({
    "a.jsx": `rows.map((row) => <li />); ✗
      rows?.map(function (row) { if (row) return <></>; return row ? <a key={row.id} /> : null; }); ✗
      rows.map((row, i) => <li key={\`row-\${i}\`} />); ✗
      rows.map((row, i) => <li key={row.id + i}><b /></li>);
      rows.map((row) => <li {...row} />);
      rows.map((row) => ({ icon: <b />, render: () => <b /> }));`,
  }));

it("can allow the index", () => check({ "a.jsx": "rows.map((row, i) => <li key={i} />);" }, { allowIndex: true }));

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

it("follows lists however they are built", () =>
  checking("require-list-keys")({
    "a.jsx": `const pair = [<a />, <b />], made = [];
      made.push(<li />); ✗
      <ul icons={[<i />]}>{made}{[<li key="a" />, <li />]}</ul>; ✗
      rows.map(() => { const row = <tr />; return row; }); ✗
      rows.map((row, at) => React.cloneElement(row, { key: at })); ✗
      rows.map((row, at) => <td key={ids[at]} />);
      Children.toArray(rows.map(() => <td />));`,
  }));

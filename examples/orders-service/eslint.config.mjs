import { withConstitution } from "eslint-plugin-constitution";

export default withConstitution([]);

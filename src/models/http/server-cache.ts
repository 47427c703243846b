import { Project } from "../../source/project/project.js";
import { readSource, Source } from "../../source/project/source.js";
import { isNextFile } from "./frameworks/next-files.js";
import { isOnlyComponent } from "./routing/scan.js";
import { isOnlyForTests, ServerFiles } from "./routing/server-files.js";
import { Server } from "./server.js";

/** A run that asks about more files than this is served better by one model of everything. */
const FOCUSED_FILES = 3;

const stored = (): { whole?: Server; focused: number } => ({ focused: 0 });

export function serverOf(project: Project): Server {
  return (project.derive(stored).whole ??= new Server(project, project.derive(ServerFiles.stored)));
}

/** The source itself, if its text is not the stored one. */
function unsaved(source: Source): Source | undefined {
  return readSource(source.project, source.name)?.text === source.text ? undefined : source;
}

/** False where the file alone shows that it holds no part of a server, as a test or a button does. */
function mayServe(source: Source): boolean {
  const { project, name } = source;
  return !isOnlyForTests(project, name) && (!isOnlyComponent(source) || isNextFile(project, name));
}

/** Nothing for a file that holds no part of a server. */
function filesAround(source: Source): ServerFiles | undefined {
  if (!mayServe(source)) return undefined;
  const [known, edited] = [source.project.derive(ServerFiles.stored), source.derive(unsaved)];
  const files = edited ? known.with(edited) : known;
  return files.mayMatter(source.name) ? files : undefined;
}

/** The model with one file as it is being linted, which in an editor is not as it is stored. */
export function serverAround(source: Source): Server | undefined {
  const files = source.derive(filesAround);
  const edited = files && source.derive(unsaved);
  return files && (edited ? new Server(source.project, files, edited) : serverOf(source.project));
}

/** The same, but it may hold only what bears on that file. */
export function serverFor(source: Source): Server | undefined {
  const { project, name } = source;
  const files = source.derive(filesAround);
  if (!files) return undefined;
  const [edited, known] = [source.derive(unsaved), project.derive(stored)];
  if (!edited && (known.whole ?? known.focused++ >= FOCUSED_FILES)) return serverOf(project);
  const server = new Server(project, files, edited, name);
  if (!edited && server.coverage === "whole") known.whole = server;
  return server.coverage === "too little" ? source.derive(serverAround) : server;
}

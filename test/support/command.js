// Runs the built command in this process, which takes a fraction of the time that a new one needs to load its packages.
// The command is asynchronous and tests are not, so it runs in a thread that the test waits for.
import threads, { MessageChannel, receiveMessageOnPort, Worker, workerData } from "node:worker_threads";
import { loadCommand } from "../../dist/src/load-command.js";

const TIMEOUT = 50_000;

let connection;

function connect() {
  const { port1: port, port2 } = new MessageChannel();
  const done = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(import.meta.filename, {
    workerData: { commandPort: port2, done },
    transferList: [port2],
    execArgv: [],
  });
  worker.unref();
  return { worker, port, done };
}

/** Gives what `spawnSync` would: `status`, `stdout` and `stderr`. */
export function runCommand(args, cwd) {
  const { worker, port, done } = (connection ??= connect());
  const home = process.cwd();
  process.chdir(cwd);
  Atomics.store(done, 0, 0);
  port.postMessage(args);
  const isLate = Atomics.wait(done, 0, 0, TIMEOUT) === "timed-out";
  process.chdir(home);
  if (!isLate) return receiveMessageOnPort(port).message;
  connection = undefined;
  void worker.terminate();
  throw new Error(`\`constitution ${args.join(" ")}\` did not end.`);
}

function serve({ commandPort, done }) {
  // In any other thread, the command waits for a share of files to check.
  threads.isMainThread = true;
  commandPort.on("message", async (args) => {
    const result = { stdout: "", stderr: "" };
    for (const name of ["stdout", "stderr"]) process[name].write = (text) => Boolean((result[name] += text));
    try {
      // It is loaded anew, so that no run remembers another.
      result.status = await loadCommand().run(args);
    } catch (error) {
      result.stderr += error.stack;
    }
    commandPort.postMessage(result);
    Atomics.store(done, 0, 1);
    Atomics.notify(done, 0);
  });
}

if (workerData?.commandPort) serve(workerData);

import fs from "node:fs";
import path from "node:path";

/** Replaces a file in one step, so that an interrupted run leaves the old text or the new. Its mode and owner stay. */
export function writeWhole(file: string, bytes: Buffer | string): void {
  const old = fs.statSync(file, { throwIfNoEntry: false });
  const target = old ? fs.realpathSync(file) : file;
  const temporary = path.join(path.dirname(target), `.constitution-${process.pid}.tmp`);
  try {
    fs.writeFileSync(temporary, bytes, { flag: "wx", mode: old?.mode });
    if (old) {
      if (process.getuid?.() === 0) fs.chownSync(temporary, old.uid, old.gid);
      fs.chmodSync(temporary, old.mode);
    }
    fs.renameSync(temporary, target);
  } catch (error) {
    fs.rmSync(temporary, { force: true });
    throw error;
  }
}

// Finds the server: the setting, then PATH, then the copy inside the extension.

import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";

export interface Places {
  /** `ltlskel.server.path`. VS Code leaves out the value of a workspace that is not trusted. */
  setting: string;
  /** What a relative setting starts from; undefined unless the workspace is trusted. */
  workspace: string | undefined;
  searchPath: string;
  extension: string;
}

/** Throws an error that tells the user what to do. */
export function findBinary(places: Places): string {
  const found = candidates(places, process.platform).find(isExecutable);
  if (found) {
    return found;
  }
  const setting = places.setting.trim();
  throw new Error(
    setting
      ? `The setting ltlskel.server.path is "${setting}", but no such program was found. Correct or clear the setting.`
      : `The ltlskel server was not found. Run "pip install ." in its repository, or set ltlskel.server.path.`,
  );
}

/** The files that could be the server on `platform`, the preferred one first. */
export function candidates(places: Places, platform: NodeJS.Platform): string[] {
  const paths = platform === "win32" ? path.win32 : path.posix;
  const setting = places.setting.trim();
  const files = setting
    ? fromSetting(setting, places, paths)
    : [...onPath("ltlskel", places, paths), paths.join(places.extension, "bin", "ltlskel")];
  return platform === "win32" ? files.map(withExe) : files;
}

/** Users of Windows leave the extension out, as its shells let them. */
function withExe(file: string): string {
  return /\.exe$/i.test(file) ? file : `${file}.exe`;
}

function fromSetting(setting: string, places: Places, paths: typeof path): string[] {
  const file = setting.replace(/^~(?=[/\\])/, () => os.homedir());
  if (paths.isAbsolute(file)) {
    return [file];
  }
  if (paths.basename(file) === file) {
    return onPath(file, places, paths);
  }
  return places.workspace ? [paths.resolve(places.workspace, file)] : [];
}

/**
 * A relative entry such as `.` could point into a workspace, so it does not count.
 * On Windows an entry may stand in quotes.
 */
function onPath(name: string, places: Places, paths: typeof path): string[] {
  const folders = places.searchPath.split(paths.delimiter).map((entry) => entry.replace(/^"(.*)"$/, "$1"));
  return folders.filter((folder) => paths.isAbsolute(folder)).map((folder) => paths.join(folder, name));
}

function isExecutable(file: string): boolean {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}

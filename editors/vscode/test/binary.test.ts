import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";
import { after, test } from "node:test";

import { candidates, findBinary, type Places } from "../src/binary.ts";

const root = fs.mkdtempSync(path.join(os.tmpdir(), "ltlskel-binary-"));
const [bundled, installed, local] = ["extension/bin", "installed", "workspace/tools"].map((folder) => {
  fs.mkdirSync(path.join(root, folder), { recursive: true });
  fs.writeFileSync(path.join(root, folder, "ltlskel"), "", { mode: 0o755 });
  return path.join(root, folder, "ltlskel");
}) as [string, string, string];
after(() => {
  fs.rmSync(root, { recursive: true });
});

function find(places: Partial<Places>): string {
  return findBinary({
    setting: "",
    workspace: undefined,
    searchPath: "",
    extension: path.join(root, "extension"),
    ...places,
  });
}

test("the setting comes before PATH, and PATH before the bundled server", () => {
  const searchPath = path.dirname(installed);
  assert.equal(find({}), bundled);
  assert.equal(find({ searchPath }), installed);
  assert.equal(find({ searchPath, setting: "ltlskel" }), installed);
  assert.equal(find({ searchPath, setting: local }), local);
});

test("relative paths count only in a trusted workspace", () => {
  assert.equal(find({ setting: "tools/ltlskel", workspace: path.join(root, "workspace") }), local);
  assert.throws(() => find({ setting: "tools/ltlskel" }), /Correct or clear the setting/);
  assert.equal(find({ searchPath: path.relative(".", path.dirname(local)) }), bundled);
});

test("a missing server is reported with what to do", () => {
  assert.throws(() => find({ extension: root }), /pip install/);
  assert.throws(() => find({ setting: root }), /ltlskel\.server\.path/);
});

const WINDOWS: Places = {
  setting: "",
  workspace: "D:\\specs",
  searchPath: 'C:\\Python\\Scripts;.;;"C:\\Program Files\\ltlskel"',
  extension: "C:\\extension",
};

test("on Windows the server is ltlskel.exe, and PATH has semicolons and quotes", () => {
  assert.deepEqual(candidates(WINDOWS, "win32"), [
    "C:\\Python\\Scripts\\ltlskel.exe",
    "C:\\Program Files\\ltlskel\\ltlskel.exe",
    "C:\\extension\\bin\\ltlskel.exe",
  ]);
});

test("on Windows the setting may leave .exe out", () => {
  const first = (setting: string) => candidates({ ...WINDOWS, setting }, "win32")[0];
  assert.equal(first("ltlskel"), "C:\\Python\\Scripts\\ltlskel.exe");
  assert.equal(first("C:\\tools\\ltlskel-0.1"), "C:\\tools\\ltlskel-0.1.exe");
  assert.equal(first("C:\\tools\\ltlskel.EXE"), "C:\\tools\\ltlskel.EXE");
  assert.equal(first(".venv/Scripts/ltlskel"), "D:\\specs\\.venv\\Scripts\\ltlskel.exe");
});

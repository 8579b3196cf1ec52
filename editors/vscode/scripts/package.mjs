// Builds ltlskel.vsix for this platform, with the server inside.
//
//   node scripts/package.mjs [--server BINARY] [--out FILE] [--repository URL]
//
// Without --server it builds the release binary. --repository is the address of the project on GitHub
// or GitLab, where the extension's page then finds its pictures and the manual.

import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";

const here = fileURLToPath(new URL("..", import.meta.url));
const root = path.join(here, "..", "..");
const name = process.platform === "win32" ? "ltlskel.exe" : "ltlskel";

/** @param {string} stage */
function buildServer(stage) {
  const target = process.env.CARGO_TARGET_DIR ?? "target";
  const options = [
    "--locked",
    "--no-track",
    "--path",
    "server/ltlskel",
    "--target-dir",
    target,
    "--root",
    stage,
  ];
  // With the stage on PATH, cargo does not advise adding it.
  const env = { ...process.env, PATH: [process.env.PATH, path.join(stage, "bin")].join(path.delimiter) };
  execFileSync("cargo", ["install", ...options], { cwd: root, env, stdio: "inherit" });
}

/**
 * Returns the source files that went into the bundles.
 * @param {string} stage
 */
async function bundle(stage) {
  const common = /** @type {const} */ ({
    absWorkingDir: here,
    bundle: true,
    minify: true,
    metafile: true,
    target: "es2022",
  });
  const results = await Promise.all([
    build({
      ...common,
      entryPoints: ["src/extension.ts"],
      outfile: path.join(stage, "dist/extension.cjs"),
      platform: "node",
      external: ["vscode"],
    }),
    build({
      ...common,
      entryPoints: ["view/main.ts"],
      outfile: path.join(stage, "dist/view/view.js"),
      format: "esm",
    }),
  ]);
  return results.flatMap((result) => Object.keys(result.metafile.inputs));
}

/**
 * The licences of the npm packages that `sources` belong to.
 * @param {string[]} sources
 */
function notices(sources) {
  const packages = new Set(sources.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []));
  return [...packages].sort().map((folder) => {
    const files = fs.readdirSync(path.join(here, folder)).filter((file) => /^licen[cs]e/i.test(file));
    const texts = files.map((file) => fs.readFileSync(path.join(here, folder, file), "utf8"));
    return [`=== ${folder.replace(/^.*node_modules\//, "")} ===`, ...texts].join("\n\n");
  });
}

/**
 * Writes the manifest and the page. vsce takes the page's relative links from the root of the
 * repository, and refuses them if there is none.
 * @param {string} stage
 * @param {string | undefined} repository
 */
function describe(stage, repository) {
  /** @type {unknown} */
  const manifest = JSON.parse(fs.readFileSync(path.join(here, "package.json"), "utf8"));
  fs.writeFileSync(path.join(stage, "package.json"), JSON.stringify(Object.assign({ repository }, manifest)));

  const page = fs.readFileSync(path.join(here, "README.md"), "utf8");
  const pictures = /!\[[^\]]*\]\(\.\.\/[^)]*\)\s*/g;
  const links = /\[([^\]]*)\]\(\.\.\/[^)]*\)/g;
  fs.writeFileSync(
    path.join(stage, "README.md"),
    repository ? page.replaceAll("](../../", "](") : page.replace(pictures, "").replace(links, "$1"),
  );
}

const { values } = parseArgs({
  options: { server: { type: "string" }, out: { type: "string" }, repository: { type: "string" } },
});
const stage = fs.mkdtempSync(path.join(os.tmpdir(), "ltlskel-vsix-"));
try {
  if (values.server) {
    fs.cpSync(values.server, path.join(stage, "bin", name), { dereference: true });
  } else {
    buildServer(stage);
  }
  describe(stage, values.repository);
  for (const file of ["images/icon.png", "languages", "snippets"]) {
    fs.cpSync(path.join(here, file), path.join(stage, file), { recursive: true });
  }
  fs.cpSync(path.join(root, "syntaxes"), path.join(stage, "syntaxes"), { recursive: true });
  const licences = ["LICENSE-MIT", "LICENSE-APACHE"].map((file) =>
    fs.readFileSync(path.join(root, file), "utf8"),
  );
  fs.writeFileSync(path.join(stage, "LICENSE.txt"), licences.join("\n\n"));
  fs.writeFileSync(path.join(stage, "NOTICES.txt"), notices(await bundle(stage)).join("\n\n"));
  fs.writeFileSync(path.join(stage, ".vscodeignore"), "");
  await createVSIX({
    cwd: stage,
    packagePath: path.resolve(values.out ?? path.join(root, "ltlskel.vsix")),
    target: `${process.platform}-${process.arch === "arm" ? "armhf" : process.arch}`,
    dependencies: false,
    allowMissingRepository: true,
  });
} finally {
  fs.rmSync(stage, { recursive: true, force: true });
}

#!/usr/bin/env node
// Builds the playground into `dist`. With --debug the engine is not optimised, which builds sooner and runs slower.

import { spawnSync } from "node:child_process";
import { copyFileSync, existsSync, rmSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const TARGET = "wasm32-unknown-unknown";
const OLDEST_NODE = 20;
const MIB = 2 ** 20;

// The stack is that of a native program. Past the memory limit the engine stops, and not the browser's tab.
const LINKER_ARGUMENTS = [`-zstack-size=${8 * MIB}`, `--max-memory=${1024 * MIB}`];

function fail(message) {
  console.error(`error: ${message}`);
  process.exit(1);
}

// The output of a program that must succeed. `source` says where to get it.
function run(program, args, source) {
  const shell = process.platform === "win32" && program === "npm";
  const options = { stdio: ["ignore", "pipe", "inherit"], encoding: "utf8", maxBuffer: 64 * MIB, shell };
  const { error, status, stdout } = spawnSync(program, args, options);
  if (error?.code === "ENOENT") fail(`${program} is not on the PATH. It comes with ${source}.`);
  if (status !== 0) fail(`\`${program} ${args.join(" ")}\` failed`);
  return stdout;
}

function checkTools() {
  if (parseInt(process.versions.node) < OLDEST_NODE) fail(`this is Node ${process.versions.node}, and ${OLDEST_NODE} is needed`);
  const library = run(process.env.RUSTC ?? "rustc", ["--print", "target-libdir", "--target", TARGET], "Rust");
  if (!existsSync(library.trim())) fail(`Rust lacks the target for WebAssembly. Add it with: rustup target add ${TARGET}`);
}

function installPackages() {
  const changed = path => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (changed("node_modules/.package-lock.json") < changed("package-lock.json")) {
    run("npm", ["ci", "--ignore-scripts", "--no-audit", "--no-fund"], "Node");
  }
}

// The path of the engine.
function buildEngine(profile) {
  const options = ["--locked", "--target", TARGET, "--profile", profile, "--message-format", "json-render-diagnostics"];
  const flags = ["-Cstrip=symbols", ...LINKER_ARGUMENTS.map(it => `-Clink-arg=${it}`)];
  const messages = run("cargo", ["rustc", ...options, "--", ...flags], "Rust");
  return messages.trim().split("\n").flatMap(line => JSON.parse(line).filenames ?? []).find(it => it.endsWith(".wasm"));
}

// The engine and the worker go into the script, since a page that is opened as a file may not fetch them.
async function bundle(engine) {
  const { build } = await import("esbuild");
  rmSync("dist", { recursive: true, force: true });
  await build({
    entryPoints: { playground: "web/main.js" },
    alias: { "engine.wasm": engine },
    loader: { ".wasm": "binary", ".grammar": "text", ".txt": "text" },
    bundle: true,
    minify: true,
    target: "es2022",
    outdir: "dist",
  });
  copyFileSync("web/index.html", "dist/index.html");
}

const args = process.argv.slice(2);
if (args.some(it => it !== "--debug")) fail("usage: node playground/build.mjs [--debug]");
process.chdir(dirname(fileURLToPath(import.meta.url)));
checkTools();
installPackages();
await bundle(buildEngine(args.includes("--debug") ? "dev" : "release"));
console.log(`Open ${resolve("dist/index.html")}`);

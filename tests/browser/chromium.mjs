// Finds Chromium, installing it if the machine has none, and starts it for Playwright.
import { spawnSync } from "node:child_process";
import { accessSync, constants, statSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, dirname, join } from "node:path";
import { chromium } from "playwright-core";

const names = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome"];

function isExecutable(path) {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function onPath(name, env) {
  const folders = (env.PATH ?? "").split(delimiter).filter(Boolean);
  return folders.map((folder) => join(folder, name)).find(isExecutable);
}

/** CHROME_BIN, else a Chromium on PATH, else Playwright's earlier download, else undefined. */
export function findChromium(env = process.env) {
  if (env.CHROME_BIN) {
    const chosen = [env.CHROME_BIN].find(isExecutable) ?? onPath(env.CHROME_BIN, env);
    if (!chosen) throw new Error(`CHROME_BIN is ${env.CHROME_BIN}, which is not a program`);
    return chosen;
  }
  return names.map((name) => onPath(name, env)).find(Boolean) ?? [chromium.executablePath()].find(isExecutable);
}

function run(command, ...args) {
  console.error(`Installing Chromium: ${[command, ...args].join(" ")}`);
  return spawnSync(command, args, { stdio: ["ignore", 2, 2] }).status === 0;
}

function installFromDebian() {
  if (!onPath("apt-get", process.env)) return;
  // -n: a test run must not stop to ask for a password.
  const apt = [...(process.getuid() === 0 ? [] : ["sudo", "-n"]), "env", "DEBIAN_FRONTEND=noninteractive", "apt-get"];
  run(...apt, "update", "-qq");
  run(...apt, "-o", "DPkg::Lock::Timeout=300", "install", "-qq", "--no-install-recommends", "chromium");
}

function installFromPlaywright() {
  const manifest = createRequire(import.meta.url).resolve("playwright-core/package.json");
  run(process.execPath, join(dirname(manifest), "cli.js"), "install", "--no-shell", "chromium");
}

/** The path of Chromium, which is installed first if need be. */
export function ensureChromium() {
  if (!findChromium()) installFromDebian();
  if (!findChromium()) installFromPlaywright();
  const path = findChromium();
  if (!path) throw new Error("Chromium could not be installed. Install it, then put it on PATH or set CHROME_BIN.");
  return path;
}

/** A headless Playwright `Browser`; the caller closes it. */
export function launchChromium({ args = [], ...options } = {}) {
  return chromium.launch({
    executablePath: ensureChromium(),
    args: ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update", ...args],
    ...options,
  });
}

// The built playground in headless Chromium, as a user works it.

import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

const PAGE = new URL("../dist/index.html", import.meta.url).href;

export function launch() {
  const onPath = process.env.PATH.split(delimiter).map(folder => join(folder, "chromium")).find(existsSync);
  const executablePath = process.env.CHROMIUM ?? onPath ?? assert.fail("chromium is not on the PATH");
  return chromium.launch({ executablePath, args: ["--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND"] });
}

/** Runs in the page before its own script. It notes what the workers do. */
function watchWorkers() {
  window.workers = { replies: [], ended: 0 };
  window.Worker = class extends Worker {
    constructor(url) {
      super(url);
      this.addEventListener("message", ({ data }) => workers.replies.push({ memory: data.memory, entries: data.entries }));
    }

    terminate() {
      workers.ended++;
      super.terminate();
    }
  };
}

export class Playground {
  /** The page's uncaught errors and complaints, and what it asked of any network. */
  mishaps = [];

  static async open(browser, options) {
    const playground = new Playground(), page = playground.page = await browser.newPage(options);
    page.on("pageerror", error => playground.mishaps.push(error.message));
    page.on("console", message => message.type() === "error" && playground.mishaps.push(message.text()));
    page.on("request", request => /^(file|blob|data):/.test(request.url()) || playground.mishaps.push(request.url()));
    await page.addInitScript(watchWorkers);
    await page.goto(PAGE);
    await playground.settle();
    return playground;
  }

  /** Waits until the page shows the replies to its texts. */
  settle() {
    return this.page.waitForFunction(() => !document.querySelector("[aria-busy=true]"));
  }

  /** Follows a link to this state, and does not wait for the engine. */
  visit(state) {
    return this.page.evaluate(hash => new Promise(done => {
      addEventListener("hashchange", () => done(), { once: true });
      location.hash = hash;
    }), `${new URLSearchParams(state)}`);
  }

  async show(state) {
    await this.visit(state);
    await this.settle();
  }

  /** Replaces the text of an editor, key by key. */
  async type(editor, text) {
    await this.page.click(`#${editor} .cm-content`);
    await this.page.keyboard.press("ControlOrMeta+a");
    await this.page.keyboard.type(text);
    await this.settle();
  }

  async click(selector) {
    await this.page.click(selector);
    await this.settle();
  }

  async choose(menu, option) {
    await this.page.selectOption(menu, option);
    await this.settle();
  }

  /** The text of all that `selector` finds, with a line for each. */
  async text(selector) {
    return (await this.page.locator(selector).allTextContents()).join("\n");
  }

  /** The rows of the tree that are in sight, each after its depth. */
  tree() {
    return this.page.$$eval("#tree .row", rows =>
      rows.map(row => `${row.firstChild.style.getPropertyValue("--depth")}:${row.textContent}`).join(" "));
  }
}

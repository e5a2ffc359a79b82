// Keeps the worker on the newest texts. WebAssembly cannot be interrupted, so stale work ends with its worker.

import workerSource from "./worker.js" with { type: "text" };

/** How long stale work may go on, in milliseconds. Most ends sooner, and the worker is kept. */
const PATIENCE = 150;

/** A worker's memory never shrinks, so one that has more bytes than this is ended when it is idle. */
const MAX_IDLE_MEMORY = 256 * 2 ** 20;

const WORKER_URL = URL.createObjectURL(new Blob([workerSource], { type: "text/javascript" }));

/** Half of a surrogate pair has no UTF-8. Its replacement is as long, so every place stays the same. */
const encode = request => JSON.stringify(request, (_, it) => typeof it === "string" ? it.replace(/\p{Cs}/gu, "\ufffd") : it);

export class Engine {
  #module;
  #listener;
  #worker = null;
  /** The newest requests, as `{ load, parse }`. */
  #wanted = null;
  /** The grammar that the worker has, as `{ request, builds, duration }`. */
  #loaded = null;
  /** The request that the worker is on, as `{ kind, request, start }`. */
  #running = null;
  #timer;

  /**
   * `listener.load` and `listener.parse` get the replies to the newest requests and no others, and must not ask for
   * more. If the grammar does not build, the second gets null.
   */
  constructor(module, listener) {
    this.#module = module;
    this.#listener = listener;
  }

  /** Asks for a grammar to be loaded, unless it is, and then for an input to be parsed. */
  ask(load, parse) {
    this.#wanted = { load: encode(load), parse: encode(parse) };
    clearTimeout(this.#timer);
    if (!this.#running) return this.#startNext();
    if (!this.#isStale()) return;
    // A new worker would have to load this grammar again.
    const reload = this.#loaded?.request === this.#wanted.load ? this.#loaded.duration : 0;
    const restart = () => { this.#endWorker(); this.#startNext(); };
    this.#timer = setTimeout(restart, this.#running.start + PATIENCE + reload - performance.now());
  }

  #isStale() {
    const { kind, request } = this.#running;
    return request !== this.#wanted[kind] || kind === "parse" && this.#loaded.request !== this.#wanted.load;
  }

  #startNext() {
    const kind = this.#loaded?.request === this.#wanted.load ? "parse" : "load";
    if (kind === "parse" && !this.#loaded.builds) return this.#listener.parse(null);
    if (kind === "load") this.#loaded = null;
    this.#worker ??= this.#newWorker();
    this.#running = { kind, request: this.#wanted[kind], start: performance.now() };
    this.#worker.postMessage(this.#running.request);
  }

  #receive(reply) {
    const { kind, request, start } = this.#running, isStale = this.#isStale();
    clearTimeout(this.#timer);
    this.#running = null;
    // The reply to a stale load is dropped, so that grammar does not count as loaded.
    if (kind === "load" && !isStale) this.#loaded = { request, builds: !!reply.engine, duration: performance.now() - start };
    const isLast = kind === "parse" || !reply.engine;
    if (reply.failure || isLast && reply.memory > MAX_IDLE_MEMORY) this.#endWorker();
    if (!isStale) this.#listener[kind](reply);
    if (isStale || !isLast) this.#startNext();
    else if (kind === "load") this.#listener.parse(null);
  }

  #newWorker() {
    const worker = new Worker(WORKER_URL);
    const receive = reply => worker === this.#worker && this.#receive(reply);
    worker.onmessage = event => receive(event.data);
    worker.onerror = () => receive({ failure: "the browser does not let the page start a worker" });
    worker.postMessage(this.#module);
    return worker;
  }

  #endWorker() {
    this.#worker.terminate();
    this.#worker = this.#loaded = this.#running = null;
  }
}

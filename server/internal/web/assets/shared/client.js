/**
 * @typedef {Record<string, unknown> & { _id?: string, _formatted?: Record<string, unknown>, _missing?: string[] }} Hit
 *
 * @typedef {object} Answer
 * @property {Hit[]} hits
 * @property {number} estimatedTotalHits Exact, in spite of its name.
 * @property {number} processingTimeMs
 * @property {string} [suggestion]
 * @property {boolean} [noFullMatch] No hit, on any page, has all of the words.
 * @property {Record<string, Record<string, number>>} [facetDistribution]
 * @property {Record<string, { min: number, max: number }>} [facetStats]
 */

const timeoutMs = 20_000;

/** A request that failed. Its status is 0 if no answer came. */
export class RequestError extends Error {
  /**
   * @param {string} message
   * @param {number} status
   */
  constructor(message, status) {
    super(message);
    this.status = status;
  }
}

/** Speaks to one server. */
export class Client {
  /**
   * @param {URL} root
   * @param {string} [key]
   */
  constructor(root, key) {
    this.root = root;
    this.key = key;
  }

  /**
   * Gets a path below the root, or posts a body to it, and returns the JSON of the answer.
   * @template T
   * @param {string} path
   * @param {object} [body]
   * @param {AbortSignal} [signal]
   * @returns {Promise<T>}
   */
  async ask(path, body, signal) {
    const headers = new Headers(body && { "Content-Type": "application/json" });
    if (this.key) headers.set("Authorization", `Bearer ${this.key}`);
    const response = await fetch(new URL(path, this.root), {
      method: body ? "POST" : "GET",
      body: body && JSON.stringify(body),
      headers,
      signal: AbortSignal.any([AbortSignal.timeout(timeoutMs), ...(signal ? [signal] : [])]),
    }).catch(() => {
      throw new RequestError("The search server did not answer.", 0);
    });
    const answer = await response.json().catch(() => undefined);
    if (response.ok && answer) return answer;
    const message = answer?.message ?? `The search server's answer could not be read (HTTP ${response.status}).`;
    throw new RequestError(String(message).replace(/`([^`]*)`/g, "“$1”"), response.status);
  }
}

/**
 * Returns the path of one of an index's routes.
 * @param {string} index
 * @param {string} route
 */
export function indexPath(index, route) {
  return `indexes/${encodeURIComponent(index)}/${route}`;
}

/** Lets only the newest of a series of requests be heard. */
export class Newest {
  #controller = new AbortController();

  /** Drops the request under way. */
  cancel() {
    this.#controller.abort();
    this.#controller = new AbortController();
  }

  /**
   * Starts a request in place of the last. Neither callback is called if another has been started by then.
   * @template T
   * @param {(signal: AbortSignal) => Promise<T>} request
   * @param {(answer: T) => void} succeed
   * @param {(error: Error) => void} fail
   */
  run(request, succeed, fail) {
    this.cancel();
    const { signal } = this.#controller;
    return request(signal).then(
      (answer) => signal.aborted || succeed(answer),
      (error) => signal.aborted || fail(error),
    );
  }
}

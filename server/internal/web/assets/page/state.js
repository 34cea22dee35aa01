// The address holds the whole of a search, so that it can be bookmarked, sent, and gone back to:
//
//     ?index=films&q=alien&is.genres=Horror&is.genres=Drama&min.year=1990&sort=year:desc&page=2

/** A search as the address gives it. It never changes: each `with` method returns another. */
export class State {
  #params;

  /** @param {string | URLSearchParams} params */
  constructor(params) {
    this.#params = new URLSearchParams(params);
    this.index = this.#params.get("index") ?? "";
    this.query = this.#params.get("q") ?? "";
    this.sort = this.#params.get("sort") ?? "";
    const page = Number(this.#params.get("page"));
    this.page = Number.isInteger(page) && page > 1 && page < 1e6 ? page : 1;
  }

  get href() {
    return this.#params.size > 0 ? `?${this.#params}` : location.pathname;
  }

  /**
   * Returns the values ticked in a field.
   * @param {string} field
   */
  chosen(field) {
    return this.#params.getAll(`is.${field}`);
  }

  /**
   * Returns one end of a field's range, if it is set.
   * @param {"min" | "max"} end
   * @param {string} field
   */
  bound(end, field) {
    const bound = Number.parseFloat(this.#params.get(`${end}.${field}`) ?? "");
    return Number.isFinite(bound) ? bound : undefined;
  }

  /**
   * Sets a parameter, or removes it if no value is left. Any other change leads back to the first page.
   * @param {string} name
   * @param {string[]} values
   */
  with(name, ...values) {
    const params = new URLSearchParams(this.#params);
    params.delete("page");
    params.delete(name);
    for (const value of values) if (value) params.append(name, value);
    return new State(params);
  }

  /**
   * @param {string} field
   * @param {string} value
   */
  withToggled(field, value) {
    const chosen = this.chosen(field);
    const values = chosen.includes(value) ? chosen.filter((other) => other !== value) : [...chosen, value];
    return this.with(`is.${field}`, ...values);
  }

  withoutFilters() {
    return new State("").with("index", this.index).with("q", this.query).with("sort", this.sort);
  }
}

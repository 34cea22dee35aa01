/**
 * Turns a field's name into words: "release_year" and "releaseYear" give "Release year".
 * @param {string} field
 */
export function labelOf(field) {
  const words = field
    .replace(/(?<=[a-z])[A-Z](?=[a-z])/g, (letter) => ` ${letter.toLowerCase()}`)
    .replace(/[._\s]+/g, " ")
    .trim();
  return words.charAt(0).toUpperCase() + words.slice(1);
}

/**
 * Writes a number with its thousands parted, unless it is small enough to be a year.
 * @param {number} number
 */
export function numeral(number) {
  return Math.abs(number) < 10_000 ? String(number) : number.toLocaleString("en", { maximumFractionDigits: 20 });
}

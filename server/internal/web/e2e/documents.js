const sequels = Array.from({ length: 40 }, (_, i) => ({
  id: 100 + i,
  title: `Night Ferry ${i + 1}`,
  year: 1970 + i,
  genres: ["Thriller"],
  locations: [`Pier ${i + 1}`],
}));

/** @type {Record<string, unknown>[]} */
export const films = [
  {
    id: 1,
    title: "The Lighthouse Ledger",
    year: 1994,
    genres: ["Drama", "Mystery"],
    locations: ["Orkney"],
    extract: "A keeper finds that the accounts of the station list one ship too many.",
    thumbnail: "http://127.0.0.1:1/ledger.jpg",
    thumbnail_width: 220,
  },
  { id: 2, title: "Lighthouse for Sale", year: 2003, genres: ["Comedy"], extract: "Two heirs and one staircase." },
  { id: 3, title: "Marmalade Summer", year: 2011, genres: ["Comedy", 'Say "cheese" \\ smile'], locations: ["Seville"] },
  ...sequels,
];

export const filmSettings = { filterableAttributes: ["genres", "year", "locations"], sortableAttributes: ["year"] };

/** If this is ever parsed as HTML, it makes a <canvas>, which nothing else on the pages does, and sets a global. */
export const markup = '<img src=x onerror="ran=1"><canvas></canvas><script>ran=1</script> &amp;';

const scriptLinks = ["javascript:ran=1", " JaVa\tScript:ran=1", "data:text/html,<script>ran=1</script>"];

export const markedUp = scriptLinks.map((url, id) => ({
  id,
  title: `Trapdoor ${markup}`,
  text: `Trapdoor ${markup}`,
  tags: [markup, `kind ${id}`],
  "<canvas>": markup,
  url,
  link: url,
}));

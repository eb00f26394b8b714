"""A workload's name in words. One that is also a recipe gets the words that a hunt gives it."""

import re

from trispec.oracles.claims.hunt.words import in_words
from trispec.oracles.recipes import recipe_named

_AS_RECIPES = {
    r"clique\((\d+)\)": r"K\1",
    r"book\((\d+)\)": r"join(K2,I\1)",
    r"split\((\d+),(\d+)\)": r"join(K\1,I\2)",
    r"bipartite\((\d+),(\d+)\)": r"join(I\1,I\2)",
    r"cone\((\d+)\)": r"join(K1,I\1,I\1)",
}
_OTHER_GRAPHS = {
    r"file:(.*)": r"your graph \1",
    r"empty\((\d+)\)": r"a graph of \1 vertices and no edge",
    r"friendship\((\d+)\)": r"a windmill (\1 triangles that share one vertex)",
    r"densest\((\d+)\)": r"the graph of \1 edges with the most triangles",
    r"ladder-of-books(\(\d+\))?": "books of rising size, beside a split graph",
    r"H\(T=(\w+)\)": r"section 5's graph with the gadget J, where T = \1",
    r"H\+\(T=(\w+)\)": r"section 5's graph with the gadget J+, where T = \1",
    r"\d+-\d+( \d+-\d+)*": r"the graph with the edges \g<0>",
    "karate-club": "Zachary's karate club",
    "les-miserables": "the characters of Les Miserables",
    "florentine-families": "the marriages among Florentine families",
    "southern-women": "Davis's Southern women and their events",
    "networkx-graphs": "four small social networks",
    "books-and-cliques": "many books, beside many small cliques",
    "core-and-cliques": "a split graph, beside three cliques",
    "heavy-and-light": "large cliques, beside a split graph",
    "heavy-only": "a split graph that has nearly all the triangles, beside small cliques",
    "many-cliques": "many cliques, beside a split graph",
    "one-dense-core": "a split graph with a large clique, beside small cliques",
}
_ENDINGS = {
    r",n=(\d+)": r", with isolated vertices up to \1 in all",
    ",high-ids": ", with very large vertex ids",
    ",wide-ids": ", with vertex ids far apart",
    ",backwards": ", with its edges in reverse order",
}
# What the subject is given beside the graph, as in "clique(6),budget=5".
_SETTINGS = re.compile(r"(,(?!n=)[a-z]+=[^,()]+)+$")


def without_settings(workload: str) -> str:
    return _SETTINGS.sub("", workload)


def _as_recipe(name: str) -> str:
    for pattern, recipe in _AS_RECIPES.items():
        name = re.sub(pattern, recipe, name)
    return name


def graph_in_words(workload: str) -> str:
    """Empty where the name is of no one graph, as "generated" is."""
    name = without_settings(workload)
    for pattern, words in _OTHER_GRAPHS.items():
        if found := re.fullmatch(pattern, name):
            return found.expand(words)
    for pattern, words in _ENDINGS.items():
        if found := re.search(f"{pattern}$", name):
            graph = graph_in_words(name[: found.start()])
            return graph and graph + found.expand(words)
    try:
        return in_words(recipe_named(_as_recipe(name)))
    except ValueError:
        return _of_parts(name)


def _of_parts(name: str) -> str:
    """A union, or copies, of graphs that are not all recipes."""
    if "+" in name:
        parts = [graph_in_words(part) for part in name.split("+")]
        return ", beside ".join(parts) if all(parts) else ""
    if (found := re.fullmatch(r"(\d+)x(.+)", name)) and (part := graph_in_words(found[2])):
        return f"{int(found[1]):,} disjoint copies of {part}"
    return ""

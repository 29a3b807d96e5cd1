//! Rules about a graph, in dependency-cruiser's form.

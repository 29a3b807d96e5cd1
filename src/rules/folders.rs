//! The view for rules whose `scope` is `folder`. A folder needs the folders that hold what its files import from outside it.

use indexmap::{IndexMap, IndexSet};

use super::view::{Need, Node, View, instability};
use crate::model::paths;

#[derive(Default)]
struct Folder<'a> {
    path: Option<&'a str>,
    needs: IndexSet<&'a str>,
    outgoing: usize,
    incoming: usize,
}

fn parent(name: &str) -> Option<&str> {
    name.rsplit_once('/').map(|(folder, _)| folder)
}

pub fn view(files: &View) -> View {
    let mut folders = IndexMap::<&str, Folder>::new();
    for file in files.nodes.iter().filter(|file| file.instability.is_some()) {
        let mut path = file.path.as_deref();
        for name in std::iter::successors(parent(&file.name), |name| parent(name)) {
            let is_outside = |other: &&str| !other.strip_prefix(name).is_some_and(|rest| rest.starts_with('/'));
            let folder = folders.entry(name).or_default();
            path = path.map(paths::parent);
            folder.path = path;
            folder.incoming += file.dependants.iter().map(|&other| files.name(other)).filter(is_outside).count();
            for target in file.needs.iter().map(|need| files.name(need.to)).filter(is_outside) {
                folder.outgoing += 1;
                folder.needs.insert(parent(target).unwrap_or(target));
            }
        }
    }
    let mut names: IndexSet<_> = folders.keys().copied().collect();
    let mut nodes = Vec::new();
    for (name, Folder { path, needs, outgoing, incoming }) in folders {
        nodes.push(Node {
            name: name.into(),
            path: path.map(paths::file_path),
            needs: needs.into_iter().map(|name| Need { to: names.insert_full(name).0, ..Need::default() }).collect(),
            instability: Some(instability(outgoing, incoming)),
            ..Node::default()
        });
    }
    nodes.extend(names[nodes.len()..].iter().map(|&name| Node { name: name.into(), ..Node::default() }));
    View::new(nodes)
}

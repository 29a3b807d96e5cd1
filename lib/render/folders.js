'use strict';

/**
 * A file, or a folder with `children`.
 * @template Item
 * @typedef {object} Branch
 * @property {string} name What it adds to its parent's path. Folders that hold only one folder are joined: `a/b/`.
 * @property {string} path
 * @property {Branch<Item>[]} children
 * @property {Item} [item] Only on a leaf.
 */

/**
 * A relative path as levels: `../a/b.js` gives `../a/` and `b.js`. A scoped package is one level.
 * @param {string} path
 * @returns {string[]}
 */
const levelsOf = (path) => path.match(/(?:\.\.\/)*(?:(?<=node_modules\/)@[^/]+\/)?[^/]+\/?/g) ?? [path];

/**
 * Arranges items by their paths' folders, and gives the nameless folder that holds them all.
 * @template {{ path: string }} Item
 * @param {Item[]} items
 * @returns {Branch<Item>}
 */
function folderTree(items) {
  /** @type {Branch<Item>} */
  const root = { name: '', path: '', children: [] };
  /** @type {Map<string, Branch<Item>>} */
  const folders = new Map();
  for (const item of items) {
    const levels = levelsOf(item.path);
    let parent = root;
    for (const name of levels.slice(0, -1)) {
      const path = parent.path + name;
      const folder = folders.get(path) ?? { name, path, children: [] };
      if (!folders.has(path)) parent.children.push(folder);
      folders.set(path, folder);
      parent = folder;
    }
    parent.children.push({ name: levels[levels.length - 1], path: item.path, children: [], item });
  }
  return { ...root, children: root.children.map(joinLoneFolders) };
}

/**
 * @template Item
 * @param {Branch<Item>} branch
 * @returns {Branch<Item>}
 */
function joinLoneFolders(branch) {
  const children = branch.children.map(joinLoneFolders);
  const [only] = children;
  return children.length === 1 && !only.item ? { ...only, name: branch.name + only.name } : { ...branch, children };
}

module.exports = { folderTree, levelsOf };

// Recursion over a heap: a search tree, built and then walked. ES5.

function insert(tree, key) {
  if (tree === null) return { key: key, left: null, right: null };
  if (key < tree.key) tree.left = insert(tree.left, key);
  else if (key > tree.key) tree.right = insert(tree.right, key);
  return tree;
}

function height(tree) {
  return tree === null ? 0 : 1 + Math.max(height(tree.left), height(tree.right));
}

function countBelow(tree, limit) {
  if (tree === null) return 0;
  if (tree.key >= limit) return countBelow(tree.left, limit);
  return 1 + countBelow(tree.left, limit) + countBelow(tree.right, limit);
}

function kernel(seed) {
  var tree = null;
  for (var i = 0, state = seed; i < 20000; i++) {
    state = (state * 48271) % 2147483647;
    tree = insert(tree, state % 1000000);
  }
  var total = height(tree);
  for (var limit = 0; limit < 1000000; limit += 20000) total += countBelow(tree, limit);
  return total;
}

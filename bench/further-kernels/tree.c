// A binary search tree, built from a linked list of nodes, searched, and walked by recursion.
#include "kernel.h"

typedef struct Node { i32 key; struct Node *next, *left, *right; } Node;

static Node pool[400];
static Node *first;

void setup(u32 seed) {
  for (i32 i = 0; i < 400; i++) {
    seed = seed * 1664525 + 1013904223;
    pool[i] = (Node){ (i32)(seed >> 20), first, 0, 0 };
    first = &pool[i];
  }
}

static void insert(Node *root, Node *node) {
  Node *parent = root;
  while (true) {
    Node *child = node->key < parent->key ? parent->left : parent->right;
    if (!child) break;
    parent = child;
  }
  if (node->key < parent->key) parent->left = node;
  else parent->right = node;
}

static bool contains(const Node *node, i32 key) {
  while (node) {
    if (key == node->key) return true;
    node = key < node->key ? node->left : node->right;
  }
  return false;
}

static i32 weigh(const Node *node, i32 depth) {
  if (!node) return 0;
  return weigh(node->left, depth + 1) + (node->key ^ depth) + weigh(node->right, depth + 1);
}

u32 run(void) {
  Node *root = first;
  for (Node *node = root->next; node; node = node->next) insert(root, node);
  u32 sum = 0;
  for (i32 key = 0; key < 4096; key += 4) if (contains(root, key)) sum += (u32)key;
  for (i32 round = 0; round < 4; round++) sum = sum * 7 + (u32)weigh(root, round);
  return sum;
}

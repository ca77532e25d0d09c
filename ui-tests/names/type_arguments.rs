inet::inet! {
    system Example;

    data Tree<T> { Leaf, Node(Tree, T, Tree<T>) }
}

fn main() {}

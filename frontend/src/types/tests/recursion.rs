//! Recursive types have the same id exactly when they unfold to the same tree.

use fastrand::Rng;

use crate::types::{Type, TypeId, Types};

/// Each node is a tuple; each of its items is a union of nodes, and perhaps of `null`.
type Graph = Vec<Vec<(bool, Vec<usize>)>>;

fn random_graph(rng: &mut Rng) -> Graph {
    let count = rng.usize(1..=4);
    let item = |rng: &mut Rng| (rng.u8(..4) == 0, (0..rng.usize(1..=2)).map(|_| rng.usize(..count)).collect());
    (0..count).map(|_| (0..1 + usize::from(rng.u8(..4) == 0)).map(|_| item(rng)).collect()).collect()
}

/// `known` gives types that may stand for the nodes, so that a new cycle refers to an old one.
fn intern(graph: &Graph, known: &[TypeId], rng: &mut Rng, types: &mut Types) -> Vec<TypeId> {
    let holes: Vec<TypeId> = graph.iter().map(|_| types.hole()).collect();
    for (items, &hole) in graph.iter().zip(&holes) {
        let items = items.iter().map(|(nullable, nodes)| {
            let members = nodes.iter().map(|&node| *known.get(node).filter(|_| rng.bool()).unwrap_or(&holes[node]));
            types.union(members.chain(nullable.then_some(TypeId::NULL)))
        });
        let items: Vec<TypeId> = items.collect();
        let tuple = types.tuple(items);
        types.fill(hole, tuple);
    }
    holes.into_iter().map(|hole| types.finish_draft(hole)).collect()
}

/// Numbers each node by its unfolding to a depth, with a table that is shared among graphs.
fn unfoldings(graph: &Graph, seen: &mut Vec<Vec<(bool, Vec<usize>)>>) -> Vec<usize> {
    (0..12).fold(vec![usize::MAX; graph.len()], |below, _| {
        let number = |items: &Vec<(bool, Vec<usize>)>| {
            let sets = items.iter().map(|(nullable, nodes)| {
                (
                    *nullable,
                    Vec::from_iter(nodes.iter().map(|&node| below[node]).collect::<std::collections::BTreeSet<_>>()),
                )
            });
            let tree: Vec<_> = sets.collect();
            seen.iter().position(|other| *other == tree).unwrap_or_else(|| {
                seen.push(tree);
                seen.len() - 1
            })
        };
        graph.iter().map(number).collect()
    })
}

#[test]
fn equal_unfoldings_have_equal_ids() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..200 {
        let (mut types, mut trees, mut nodes) = (Types::default(), Vec::new(), Vec::new());
        for _ in 0..8 {
            let graph = random_graph(&mut rng);
            let ids = intern(&graph, &[], &mut rng, &mut types);
            assert_eq!(intern(&graph, &ids, &mut rng, &mut types), ids, "{graph:?}");
            nodes.extend(ids.into_iter().zip(unfoldings(&graph, &mut trees)));
        }
        for &(a, tree) in &nodes {
            assert!(nodes.iter().all(|&(b, other)| (a == b) == (tree == other)));
            let unrolled = Type::clone(types.get(a));
            assert_eq!(types.intern(unrolled), a);
        }
    }
}

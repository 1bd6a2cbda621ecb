//! The `Profile` of the Chrome DevTools protocol: a tree of calls, and the node that each sample was in.

use std::collections::HashMap;
use std::time::Duration;

use serde_json::{Value, json};

use super::stacks::{StackEntry, Stacks};

#[derive(Default)]
struct Node<'a> {
    /// `None` at the root.
    frame: Option<&'a StackEntry>,
    children: Vec<usize>,
    hits: usize,
}

pub fn render(stacks: &Stacks, duration: Duration) -> String {
    // A node's id is its position plus one.
    let mut nodes = vec![Node::default()];
    let mut children = HashMap::new();
    let (mut samples, mut deltas, mut previous) = (Vec::new(), Vec::new(), Duration::ZERO);
    for (at, frames) in &stacks.samples {
        let leaf = frames.iter().fold(0, |parent, &frame| {
            *children.entry((parent, frame)).or_insert_with(|| {
                nodes.push(Node { frame: Some(&stacks.frames[frame]), ..Node::default() });
                let id = nodes.len();
                nodes[parent].children.push(id);
                id - 1
            })
        });
        nodes[leaf].hits += 1;
        samples.push(leaf + 1);
        deltas.push((*at - std::mem::replace(&mut previous, *at)).as_micros() as u64);
    }
    let nodes = nodes.iter().zip(1..).map(|(node, id)| {
        json!({ "id": id, "callFrame": call_frame(node.frame), "hitCount": node.hits, "children": node.children })
    });
    let (nodes, end) = (nodes.collect::<Vec<_>>(), duration.max(previous).as_micros() as u64);
    format!("{}\n", json!({ "nodes": nodes, "startTime": 0, "endTime": end, "samples": samples, "timeDeltas": deltas }))
}

/// Lines and columns count from zero here, and are -1 where there are none.
fn call_frame(frame: Option<&StackEntry>) -> Value {
    let location = frame.and_then(|frame| frame.location.as_ref());
    let (url, line, column) = location.map_or(("", 0, 0), |(path, line, column)| (path.as_str(), *line, *column));
    json!({
        "functionName": frame.map_or("(root)", |frame| &frame.name),
        "scriptId": "0",
        "url": url,
        "lineNumber": i64::from(line) - 1,
        "columnNumber": i64::from(column) - 1,
    })
}

//! Which animation of a file is read, and which of the nodes that it moves.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

use super::camera::Mount;
use super::document::Document;
use super::schema::{Animation, Channel, Property, Target};
use crate::formats::error::Fault;
use crate::formats::options::{ImportOptions, UpAxis};
use crate::formats::raw::{RawRecording, choice_of, choose};
use crate::formats::remedy::Setting;
use crate::formats::wording::{listed, quoted};

pub(super) struct Choice<'a> {
    pub animation: &'a Animation,
    pub node: usize,
}

/// The nodes that an animation acts on.
struct Reach<'a> {
    animation: &'a Animation,
    name: String,
    /// For each node, how many channels move or turn it.
    placed: HashMap<usize, usize>,
    /// The parents whose scale changes, which moves their children.
    scaled: HashSet<usize>,
}

impl<'a> Reach<'a> {
    fn of(document: &Document, animation: &'a Animation, name: String) -> Self {
        let is_parent = |node: usize| {
            document
                .root
                .nodes
                .get(node)
                .is_some_and(|node| !node.children.is_empty())
        };
        let (mut placed, mut scaled) = (HashMap::new(), HashSet::new());
        for Target { node, property } in animation.channels.iter().filter_map(Channel::target) {
            match property {
                Property::Translation | Property::Rotation => *placed.entry(node).or_default() += 1,
                Property::Scale => scaled.extend(is_parent(node).then_some(node)),
            }
        }
        Self {
            animation,
            name,
            placed,
            scaled,
        }
    }

    /// How many channels move or turn the last node of `chain`: 0 if only a scale moves it, and `None` if nothing does.
    fn channels_on(&self, chain: &[usize]) -> Option<usize> {
        let count = chain.iter().filter_map(|node| self.placed.get(node)).sum();
        let (_, parents) = chain.split_last()?;
        (count > 0 || parents.iter().any(|node| self.scaled.contains(node))).then_some(count)
    }
}

/// The animation and the node that were asked for; else the first animation that moves something, and the node that
/// most of its channels move. Where a camera moves and no mesh does, it is the camera.
pub(super) fn choose_motion<'a>(
    document: &'a Document,
    options: &ImportOptions,
    raw: &mut RawRecording,
) -> Result<Choice<'a>, Fault> {
    let node_names = unique_names("node", document.root.nodes.iter().map(|node| &node.name));
    let reach = choose_animation(document, &node_names, options, raw)?;
    let mut moved = Vec::new();
    for node in 0..node_names.len() {
        moved.extend(
            reach
                .channels_on(&document.chain(node)?)
                .map(|count| (node, count)),
        );
    }
    moved.sort_by_key(|&(_, count)| Reverse(count));
    let up = options.up_axis.unwrap_or(UpAxis::Y);
    let mount_on = |node: usize| Mount::on(document, reach.animation, node, up);
    let has_a_mesh = |&(node, _): &(usize, usize)| document.root.nodes[node].mesh.is_some();
    if !moved.iter().any(has_a_mesh) {
        moved.sort_by_cached_key(|&(node, _)| mount_on(node).is_none());
    }
    // A body and the child that aims its camera are one thing, and no choice to warn of.
    let only = match moved[..] {
        [(body, _), (child, _)] if mount_on(body).is_some_and(|mount| mount.node == child) => {
            Some(node_names[body].as_str())
        }
        _ => None,
    };
    let names = moved.iter().map(|&(node, _)| node_names[node].clone());
    let body = raw.choose_body(names.collect(), options.body.as_deref().or(only))?;
    let &(node, _) = moved
        .get(body)
        .ok_or_else(|| Fault::new("its animation moves a node that it does not have"))?;
    Ok(Choice {
        animation: reach.animation,
        node,
    })
}

fn choose_animation<'a>(
    document: &'a Document,
    node_names: &[String],
    options: &ImportOptions,
    raw: &mut RawRecording,
) -> Result<Reach<'a>, Fault> {
    let animations = &document.root.animations;
    let names = unique_names(
        "animation",
        animations.iter().map(|animation| &animation.name),
    );
    let mut moving: Vec<_> = animations
        .iter()
        .zip(names)
        .map(|(animation, name)| Reach::of(document, animation, name))
        .filter(|reach| !(reach.placed.is_empty() && reach.scaled.is_empty()))
        .collect();
    if moving.is_empty() {
        return Err(Fault::new("it has no animation that moves or turns a node"));
    }
    // One that only scales is seldom the motion that is wanted.
    moving.sort_by_key(|reach| reach.placed.is_empty());
    raw.animations = moving.iter().map(|reach| reach.name.clone()).collect();

    let chosen = match (options.animation.as_deref(), options.body.as_deref()) {
        (None, body @ Some(_)) => {
            let chain = document.chain(choose(Setting::Body, node_names, body)?)?;
            let first_with = |least: usize| {
                moving
                    .iter()
                    .position(|reach| reach.channels_on(&chain) >= Some(least))
            };
            first_with(1).or(first_with(0)).unwrap_or(0)
        }
        (None, None) if moving.len() > 1 => {
            raw.advise(
                None,
                format!(
                    "the first of the animations {} is read",
                    listed(&raw.animations)
                ),
                choice_of(Setting::Animation, &raw.animations[1..], "chooses another"),
            );
            0
        }
        (asked, _) => choose(Setting::Animation, &raw.animations, asked)?,
    };
    let reach = moving.swap_remove(chosen);
    raw.notes.push(format!("animation {}", quoted(&reach.name)));
    raw.assumed.animation = Some(reach.name.clone());
    Ok(reach)
}

/// Names are optional in glTF, and need not differ.
fn unique_names<'a>(kind: &str, names: impl Iterator<Item = &'a Option<String>>) -> Vec<String> {
    let mut seen = HashSet::new();
    let unique = |(index, name): (usize, &'a Option<String>)| {
        let own = name.clone().filter(|name| !name.is_empty());
        let numbered = (0..).map(|primes| format!("{kind} {index}{}", "'".repeat(primes)));
        let mut candidates = own.into_iter().chain(numbered);
        (candidates.find(|name| seen.insert(name.clone()))).unwrap_or_default()
    };
    names.enumerate().map(unique).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_that_is_made_up_is_not_one_that_is_taken() {
        let names = [Some("node 1"), None, Some("node 1")].map(|name| name.map(str::to_owned));
        assert_eq!(
            unique_names("node", names.iter()),
            ["node 1", "node 1'", "node 2"]
        );
    }
}

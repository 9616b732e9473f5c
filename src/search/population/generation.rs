//! A population of tours, and its generations.

use super::workers::{Worker, Workers};
use crate::eax::{EdgeEntropy, Effort, Links, Member};
use crate::pool::Halt;
use crate::strategy::tuning::{
    JOINS, MAX_NOISE, MERGED, MIN_TRIES, NODES_PER_THOROUGH, NODES_PER_TIGHT, NODES_PER_TRY, NOISE_OF_CROWDING,
    NOISE_PER_MEMBER, TIGHT,
};
use crate::weights::store::Store;

/// Tours that improve one another.
pub struct Population {
    members: Vec<Member>,
    links: Vec<Links>,
    entropy: EdgeEntropy,
}

impl Population {
    /// Up to `size` local optima; fewer if halted or `enough` says so.
    pub fn new<D: Store>(workers: &mut Workers<D>, size: usize, enough: Halt) -> Self {
        let (graph, halt) = (workers.graph, workers.halt);
        let n = graph.nodes() as u32;
        let noise = (NOISE_PER_MEMBER * size as f32).min(MAX_NOISE) + NOISE_OF_CROWDING * size as f32 / n as f32;
        let depth = workers.evolution.depth;
        let tight = TIGHT.min(n as usize / NODES_PER_TIGHT);
        let mut made: Vec<Option<(Member, Links)>> = (0..size).map(|_| None).collect();
        workers.each(&mut made, |Worker { builder, search, tour, .. }, index, made, rng| {
            if index > 0 && enough() {
                return;
            }
            let first = rng.u32(..n);
            builder.greedy(graph, noise, if index < tight { 1.0 } else { JOINS[index % JOINS.len()] }, rng, tour);
            search.run(tour, (first..n).chain(0..first), depth, halt);
            *made = Some(Member::new(graph, tour.order()));
        });
        let entropy = EdgeEntropy::new(graph.nodes(), size + 1);
        let mut population = Self { members: Vec::new(), links: Vec::new(), entropy };
        made.into_iter().flatten().take_while(|_| !halt()).for_each(|made| population.admit(made));
        population
    }

    /// Adds a member. There is room for one beyond the starting size.
    pub fn admit(&mut self, (member, links): (Member, Links)) {
        self.entropy.trade([].into_iter(), member.edges());
        self.members.push(member);
        self.links.push(links);
    }

    /// Crosses each member with the next of a shuffled ring, and returns how many children were
    /// accepted: about `rate` of the cycles tried.
    pub fn generation<D: Store>(&mut self, workers: &mut Workers<D>, rate: f64, e_sets: bool) -> usize {
        let size = self.members.len();
        let mut ring: Vec<usize> = (0..size).collect();
        workers.rng.shuffle(&mut ring);
        let mut donors = vec![0; size];
        (0..size).for_each(|i| donors[ring[i]] = ring[(i + 1) % size]);
        let tries = MIN_TRIES.max(workers.graph.nodes() / NODES_PER_TRY);
        let effort = Effort { tries, rate, e_sets, hasty: self.is_hasty(), threshold: self.threshold(rate) };
        let (links, entropy) = (&self.links, &self.entropy);
        workers.each(&mut self.members, |worker, index, member, rng| {
            worker.eax.cross(member, [&links[index], &links[donors[index]]], Some(entropy), effort, rng);
        });
        let pairs = self.members.iter_mut().zip(&mut self.links);
        pairs.map(|(member, links)| member.publish(links, Some(&mut self.entropy))).sum()
    }

    /// The score that `rate` of the last generation's cycles reached. One bar for the whole
    /// population loses less entropy than taking the best few of every pair.
    fn threshold(&self, rate: f64) -> Option<f32> {
        let mut scores: Vec<f32> = self.members.iter().flat_map(|member| &member.scores).copied().collect();
        let tried: usize = self.members.iter().map(|member| member.tried).sum();
        let wanted = ((tried as f64 * rate) as usize).max(self.members.len() / 2);
        (wanted < scores.len()).then(|| *scores.select_nth_unstable_by(wanted, |a, b| b.total_cmp(a)).1)
    }

    /// Whether the members are too few for their nodes to come near the optimum.
    pub fn is_hasty(&self) -> bool {
        self.members.first().is_some_and(|member| member.nodes() > NODES_PER_THOROUGH * self.size())
    }

    /// How varied the members are.
    pub fn entropy(&self) -> f64 {
        self.entropy.entropy(self.size(), self.members.first().map_or(0, Member::nodes))
    }

    /// The number of members.
    pub fn size(&self) -> usize {
        self.members.len()
    }

    /// The shortest member.
    pub fn best(&self) -> Option<&Member> {
        self.members.iter().min_by_key(|member| member.length)
    }

    /// Ends the population: the best member takes every gain that the others offer, the better ones first.
    /// It goes round them again until none offers any, or `enough` says so.
    pub fn merge<D: Store>(self, workers: &mut Workers<D>, enough: Halt) -> Option<Member> {
        let mut all: Vec<(Member, Links)> = self.members.into_iter().zip(self.links).collect();
        all.sort_by_key(|(member, _)| member.length);
        let mut all = all.into_iter();
        let (mut best, mut links) = all.next()?;
        let effort = Effort {
            tries: workers.graph.nodes(),
            rate: 1.0,
            hasty: false,
            e_sets: workers.evolution.e_sets,
            threshold: None,
        };
        let (donors, mut idle): (Vec<Links>, _) = (all.take(MERGED).map(|(_, links)| links).collect(), 0);
        for (done, donor) in donors.iter().cycle().enumerate() {
            if (workers.halt)() || idle == donors.len() || (done >= donors.len() && enough()) {
                break;
            }
            workers.all[0].eax.cross(&mut best, [&links, donor], None, effort, &mut workers.rng);
            idle = if best.publish(&mut links, None) == 0 { idle + 1 } else { 0 };
        }
        Some(best)
    }
}

mod blocks;
mod effects;
mod fast_paths;
mod loading;
mod rules;

//! Both servers, each driven through pipes as an editor drives it.

mod completion;
mod editor;
mod fixes;
mod grammars;
mod language;
mod library;
mod marks;
mod names;
mod projects;
mod protocol;
mod typing;

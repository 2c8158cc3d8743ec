// Package project holds the tests that are about the repository as a whole: its
// layout and import rules, its exported API, and the commands in its manual.
package project

module github.com/cdcl/cdcl

go 1.26

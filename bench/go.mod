module github.com/nearword/nearword/bench

go 1.26.0

replace github.com/nearword/nearword => ../

//go:build linux

package main

import (
	"fmt"

	"github.com/ebitengine/purego"
)

// Constants of sqlite3.h.
const (
	statusOK   = 0
	statusRow  = 100
	statusDone = 101
	openFlags  = 0x2 | 0x4 | 0x8000 // read and write, create, no mutex
	transient  = ^uintptr(0)        // SQLite copies the bound text
)

// A database is a connection, with the functions of SQLite's shared library.
// They are called directly: no cgo, no pipe and no database/sql.
type database struct {
	handle uintptr

	version     func() string
	open        func(path string, handle *uintptr, flags int32, vfs uintptr) int32
	close       func(handle uintptr) int32
	message     func(handle uintptr) string
	exec        func(handle uintptr, sql string, callback, argument, message uintptr) int32
	prepare     func(handle uintptr, sql string, size int32, statement *uintptr, tail uintptr) int32
	bindText    func(statement uintptr, number int32, text string, size int32, destructor uintptr) int32
	step, reset func(statement uintptr) int32
	columnInt   func(statement uintptr, column int32) int32
}

func openDatabase(path string) (*database, error) {
	library, err := purego.Dlopen("libsqlite3.so.0", purego.RTLD_NOW)
	if err != nil {
		return nil, err
	}
	db := &database{}
	for name, function := range map[string]any{
		"libversion": &db.version, "open_v2": &db.open, "close_v2": &db.close, "errmsg": &db.message,
		"exec": &db.exec, "prepare_v2": &db.prepare, "bind_text": &db.bindText,
		"step": &db.step, "reset": &db.reset, "column_int": &db.columnInt,
	} {
		purego.RegisterLibFunc(function, library, "sqlite3_"+name)
	}
	return db, db.check(db.open(path, &db.handle, openFlags, 0))
}

func (db *database) check(status int32) error {
	if status == statusOK || status == statusDone {
		return nil
	}
	return fmt.Errorf("SQLite: %s", db.message(db.handle))
}

func (db *database) run(sql string) error { return db.check(db.exec(db.handle, sql, 0, 0, 0)) }

func (db *database) compile(sql string) (statement uintptr, err error) {
	err = db.check(db.prepare(db.handle, sql, -1, &statement, 0))
	return statement, err
}

// each runs a statement with the given parameters, and calls visit at each row.
func (db *database) each(statement uintptr, visit func(), parameters ...string) error {
	defer db.reset(statement)
	for i, text := range parameters {
		if err := db.check(db.bindText(statement, int32(i+1), text, int32(len(text)), transient)); err != nil {
			return err
		}
	}
	for {
		if status := db.step(statement); status != statusRow {
			return db.check(status)
		}
		visit()
	}
}

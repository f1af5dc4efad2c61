package main

import (
	"errors"
	"slices"
)

// The function table starts with a pair for each function: its address, and the offset of its record, which repeats the
// address. Both only count upwards, but gzip cannot tell, and they are a thirtieth of the download. So they are left
// out, and the engine writes them as it starts, in a chore that runs before anything reads them.
const entriesChore = "runtime.moduledataverify1"

// setRecords puts the records in place without their addresses, and adds the code that writes those and the pairs.
func (s *symbols) setRecords(m *module, records []byte) error {
	chore, err := m.index(entriesChore)
	if err != nil {
		return err
	}
	table, count := s.pointer(s.module+moduleFunctions), len(m.bodies())
	firstAddress, firstRecord := s.word(table), s.word(table+4)
	for i := range count {
		if s.word(table+8*i) != firstAddress+i {
			return errors.New("the function table is not laid out as this tool expects")
		}
	}
	clear(s.memory[table:][:8*count])
	if err := overwrite(s.slice(moduleFunctions, 1)[firstRecord:], records); err != nil {
		return err
	}

	const pair, address, record = localSP + 1, localSP + 2, localSP + 3
	get := func(local int) instruction { return with(opLocalGet, local) }
	add := func(n int) []instruction { return []instruction{with(opConst, n), plain(opAdd)} }
	f := m.functions[chore]
	f.locals = []byte{1, record, typeInt32}
	f.code = slices.Concat(
		[]instruction{
			with(opConst, table), with(opLocalSet, pair),
			with(opConst, firstAddress), with(opLocalSet, address),
			with(opConst, firstRecord), with(opLocalSet, record),
			plain(opLoop),
			get(pair), get(address), access(opStore32, 2, 0),
			get(pair), get(record), access(opStore32, 2, 4),
			get(record), get(address), access(opStore32, 2, table),
			get(record), access(opLoad32, 2, table+funcTables), get(record), access(opLoadByte, 0, table+funcDataCount), plain(opAdd),
			with(opConst, 4), plain(opMultiply), get(record), plain(opAdd),
		},
		add(funcSize), []instruction{with(opLocalSet, record), get(address)},
		add(1), []instruction{with(opLocalSet, address), get(pair)},
		add(8), []instruction{with(opLocalTee, pair), with(opConst, table+8*count), plain(opSub), with(opBrIf, 0), plain(opEnd)},
		f.code)
	return nil
}

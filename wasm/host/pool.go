package host

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/tetratelabs/wazero"
	"github.com/tetratelabs/wazero/experimental"
	"github.com/tetratelabs/wazero/imports/wasi_snapshot_preview1"
)

const (
	pageSize = 1 << 16
	maxPages = 1 << 16
	// Wasm memory never shrinks, so an instance that documents have grown past swollenBytes is not used again.
	swollenBytes = 64 << 20

	componentHeader = "\x00asm\x0d\x00\x01\x00"
)

// A gate bounds how many calls run at once. An engine shares its gate with its schemas' own modules.
type gate struct {
	slots     chan struct{} // holds a token for each running call
	callbacks atomic.Int32  // how many callbacks are running
}

// A pool lends out the instances of one module, each to one call at a time, and makes them as they are needed.
type pool struct {
	runtime wazero.Runtime
	cache   wazero.CompilationCache // nil without Config.CacheDir
	module  wazero.CompiledModule

	*gate
	config       Config
	swollenBytes uint64

	mu     sync.Mutex
	all    map[*instance]struct{}
	idle   []*instance
	hot    map[*schema]struct{} // the schemas that have a module of their own, or are building one
	users  int                  // calls in progress; the runtime outlives the last of them
	closed bool
}

func newPool(ctx context.Context, wasm []byte, config Config) (*pool, error) {
	if config.MaxInstances < 0 {
		return nil, errors.New("wasmschema: MaxInstances is negative")
	}
	if config.CacheDir != "" {
		if folder := cacheFolderOf(config.CacheDir, wasm); folder.dropDamaged() == nil {
			config.CacheDir = string(folder)
			if p, err := openPool(ctx, wasm, config); err == nil {
				_ = folder.markSound() // A file that is not marked is only compiled again.
				return p, nil
			}
		}
		config.CacheDir = "" // The folder may be one that cannot be written.
	}
	return openPool(ctx, wasm, config)
}

func openPool(ctx context.Context, wasm []byte, config Config) (*pool, error) {
	p := &pool{
		gate:         &gate{slots: make(chan struct{}, cmp.Or(config.MaxInstances, runtime.GOMAXPROCS(0)))},
		config:       config,
		swollenBytes: swollenBytes,
		hot:          map[*schema]struct{}{},
		all:          map[*instance]struct{}{},
	}
	settings := wazero.NewRuntimeConfig().WithCloseOnContextDone(config.Interrupt)
	if config.MaxMemory != 0 {
		settings = settings.WithMemoryLimitPages(uint32(min(config.MaxMemory/pageSize, maxPages)))
	}
	if config.CacheDir != "" {
		var err error
		if p.cache, err = wazero.NewCompilationCacheWithDir(config.CacheDir); err != nil {
			return nil, fmt.Errorf("wasmschema: CacheDir: %w", err)
		}
		settings = settings.WithCompilationCache(p.cache)
	}
	p.runtime = wazero.NewRuntimeWithConfig(ctx, settings)
	if err := p.load(ctx, wasm); err != nil {
		return nil, errors.Join(fmt.Errorf("wasmschema: cannot load the module: %w", err), p.close())
	}
	return p, nil
}

func (p *pool) load(ctx context.Context, wasm []byte) (err error) {
	if bytes.HasPrefix(wasm, []byte(componentHeader)) {
		return errors.New("it is a component, which wazero does not run")
	}
	p.module, err = p.runtime.CompileModule(experimental.WithCompilationWorkers(ctx, runtime.GOMAXPROCS(0)), wasm)
	if err != nil {
		return err
	}
	for _, name := range sharedExports {
		if !p.exports(name) {
			return fmt.Errorf("it has no export %q, so it is a target's module, or wasmschema did not build it", name)
		}
	}
	if p.isEngine() {
		if _, err := wasi_snapshot_preview1.Instantiate(ctx, p.runtime); err != nil {
			return err
		}
	}
	if len(p.module.ImportedFunctions()) == 0 {
		return nil
	}
	return defineImports(ctx, p.runtime)
}

func (p *pool) exports(name string) bool { return p.module.ExportedFunctions()[name] != nil }

func (p *pool) isEngine() bool { return p.exports("compile") }

// use runs work with an instance that no other call has.
func (p *pool) use(ctx context.Context, work func(*instance) error) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	slotted, err := p.takeSlot(ctx)
	if err != nil {
		return err
	}
	in, err := p.acquire(ctx)
	defer func() {
		if in == nil || in.abandoned == nil {
			p.release(in, slotted)
			return
		}
		// An abandoned call keeps its slot until it ends, or cancelled calls could pile up without bound.
		go func() {
			<-in.abandoned
			in.broken = true
			p.release(in, slotted)
		}()
	}()
	if err != nil {
		return err
	}
	return work(in)
}

// takeSlot waits for a free slot, unless a callback is running: if this call is that callback's, its caller holds a
// slot and would never give it back.
func (g *gate) takeSlot(ctx context.Context) (slotted bool, err error) {
	select {
	case g.slots <- struct{}{}:
		return true, nil
	default:
	}
	if g.callbacks.Load() > 0 {
		return false, nil
	}
	select {
	case g.slots <- struct{}{}:
		return true, nil
	case <-ctx.Done():
		return false, ctx.Err()
	}
}

// acquire must be paired with release, even when it fails.
func (p *pool) acquire(ctx context.Context) (*instance, error) {
	p.mu.Lock()
	p.users++
	if p.closed {
		p.mu.Unlock()
		return nil, ErrClosed
	}
	if last := len(p.idle) - 1; last >= 0 {
		in := p.idle[last]
		p.idle[last] = nil
		p.idle = p.idle[:last]
		p.mu.Unlock()
		return in, nil
	}
	p.mu.Unlock()

	in, err := newInstance(ctx, p)
	if err != nil {
		return nil, err
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.all[in] = struct{}{}
	return in, nil
}

func (p *pool) release(in *instance, slotted bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if slotted {
		<-p.slots
	}
	p.users--
	switch {
	case p.closed:
		_ = p.freeIfUnused() // Close has returned already, and the call's own result matters more.
	case in == nil:
	case in.broken || in.swollen() || len(p.idle) == cap(p.slots):
		delete(p.all, in)
		in.close()
	default:
		p.idle = append(p.idle, in)
	}
}

// forget has every instance dispose of the schema when it next runs.
func (p *pool) forget(s *schema) {
	p.mu.Lock()
	defer p.mu.Unlock()
	s.closed.Store(true)
	p.stopOwnModule(s)
	for in := range p.all {
		if handle, ok := in.handles[s]; ok {
			delete(in.handles, s)
			in.stale = append(in.stale, handle)
		}
	}
}

func (p *pool) close() error {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.closed = true
	for s := range p.hot {
		p.stopOwnModule(s)
	}
	return p.freeIfUnused()
}

func (p *pool) freeIfUnused() error {
	if p.users > 0 || p.all == nil {
		return nil
	}
	p.all, p.idle = nil, nil
	err := p.runtime.Close(context.Background())
	if p.cache != nil {
		err = errors.Join(err, p.cache.Close(context.Background()))
	}
	return err
}

package host

// The engine interprets a schema until it is hot, and then builds it a standalone module of its own, in the background.
// The two give equal answers, so each call may go to either.

import (
	"cmp"
	"context"
)

// Work is counted in bytes of input. A schema is hot once interpreting it has cost about as much as building would.
const (
	callWork        = 256
	buildWork       = 8 << 20
	buildWorkByByte = 256 // of the compile request

	longestRequest = 2 << 20 // a longer one would keep an instance of the engine from calls for seconds
	mostOwnModules = 64      // for one engine

	// An own module's instance that has grown past ownSwollenBytes is not used again, since an engine may have many.
	ownSwollenBytes = 16 << 20
)

// A backend is a schema with the instances that run it.
type backend struct {
	pool   *pool
	schema *schema
}

// backendFor picks the engine or the schema's own module for one call, and counts the call's work.
func (b backend) backendFor(doc []byte, flags uint32) backend {
	// Near the cap on memory, one of the two might have room for a document where the other has none.
	longest := cmp.Or(b.pool.config.MaxMemory, maxPages*pageSize) / 64
	if b.schema.standalone() || flags > flagReport || uint64(len(doc)) > longest {
		return b
	}
	if own := b.schema.own.Load(); own != nil {
		return *own
	}
	// Only earlier calls make a schema hot, so one that is used once never builds.
	work, length := int64(len(doc))+callWork, int64(len(b.schema.request))
	isHot := b.schema.work.Add(work)-work >= buildWork+buildWorkByByte*length
	if isHot && length <= longestRequest && !b.schema.attempted.Load() && b.pool.admit(b.schema) {
		go b.startOwnModule()
	}
	return b
}

// admit gives a schema its one attempt at a module, if there is room for another. If not, it must become hot again.
func (p *pool) admit(s *schema) bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	if len(p.hot) == mostOwnModules {
		s.work.Store(0)
		return false
	}
	if s.closed.Load() || s.attempted.Swap(true) {
		return false
	}
	p.hot[s] = struct{}{}
	return true
}

// startOwnModule has nobody to tell of a failure, which only leaves the schema with the engine: that may be the lite
// one, or lack the memory to build, or the schema may have a rule that no module can check.
func (b backend) startOwnModule() {
	own, err := b.buildOwnModule(context.Background())
	b.pool.mu.Lock()
	defer b.pool.mu.Unlock()
	if err == nil {
		b.schema.own.Store(&backend{own, &schema{binding: b.schema.binding}})
	}
	if err != nil || b.pool.closed || b.schema.closed.Load() {
		b.pool.stopOwnModule(b.schema)
	}
}

func (b backend) buildOwnModule(ctx context.Context) (*pool, error) {
	var module []byte
	err := b.pool.use(ctx, func(in *instance) (err error) {
		module, err = in.build(ctx, b.schema.request)
		return err
	})
	if err != nil {
		return nil, err
	}
	config := b.pool.config
	config.CacheDir = "" // It would fill with the modules of schemas that are gone.
	own, err := newPool(ctx, module, config)
	if err == nil {
		own.gate, own.swollenBytes = b.pool.gate, ownSwollenBytes
	}
	return own, err
}

// stopOwnModule is called with p.mu held. Calls in progress finish.
func (p *pool) stopOwnModule(s *schema) {
	delete(p.hot, s)
	if own := s.own.Swap(nil); own != nil {
		_ = own.pool.close() // It could only fail to close files, and the module has none.
	}
}

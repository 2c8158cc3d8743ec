package portfolio

import (
	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/proof"
)

// A post is one core's end of the clause exchange. Exported clauses gather in
// a parcel that only this core sees, so learning takes no lock. The parcel
// leaves when the core looks for mail, and nobody ever waits: a core whose
// inbox is full misses it.
type post struct {
	inbox    chan *parcel
	peers    []*post
	outgoing *parcel
	proof    *sharedProof
}

// A parcel is read-only once it is sent.
type parcel struct {
	lits    []cnf.Lit
	clauses []sharedClause
}

type sharedClause struct {
	end, glue int
	id        proof.ID
}

const parcelsPerPeer = 256

func newPost(shared *sharedProof, threads int) post {
	return post{inbox: make(chan *parcel, parcelsPerPeer*min(threads, 16)), outgoing: new(parcel), proof: shared}
}

func (p *post) connect(peer *post) { p.peers = append(p.peers, peer) }

// Export implements cdcl.Exchange.
func (p *post) Export(clause []cnf.Lit, glue int, id proof.ID) {
	if p.proof != nil && len(clause) > 1 {
		p.proof.share(clause, id, 1+len(p.peers))
	}
	out := p.outgoing
	out.lits = append(out.lits, clause...)
	out.clauses = append(out.clauses, sharedClause{len(out.lits), glue, id})
}

// Trade implements cdcl.Exchange.
func (p *post) Trade() bool {
	if sent := p.outgoing; len(sent.clauses) > 0 {
		for _, peer := range p.peers {
			select {
			case peer.inbox <- sent:
			default:
			}
		}
		p.outgoing = &parcel{make([]cnf.Lit, 0, len(sent.lits)), make([]sharedClause, 0, len(sent.clauses))}
	}
	return len(p.inbox) > 0
}

// Import implements cdcl.Exchange.
func (p *post) Import(receive func([]cnf.Lit, int, proof.ID)) {
	for range len(p.inbox) {
		in, start := <-p.inbox, 0
		for _, c := range in.clauses {
			receive(in.lits[start:c.end], c.glue, c.id)
			start = c.end
		}
	}
}

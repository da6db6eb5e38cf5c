//! The tree that the HTML builder works on, with the source of each node.

use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::ops::Range;

use html5ever::interface::{ElemName, ElementFlags, NodeOrText, QuirksMode, TreeSink};
use html5ever::tendril::StrTendril;
use html5ever::{Attribute, LocalName, Namespace, QualName};
use rustc_hash::FxHashSet;

pub type Id = u32;

pub const DOCUMENT: Id = 0;

#[derive(Clone)]
pub struct AttributeSpans {
    pub whole: Range<u32>,
    pub value: Range<u32>,
}

#[derive(Clone, Debug)]
pub struct ElementName {
    namespace: Namespace,
    pub local: LocalName,
}

impl ElemName for ElementName {
    fn ns(&self) -> &Namespace {
        &self.namespace
    }

    fn local_name(&self) -> &LocalName {
        &self.local
    }
}

pub struct Element {
    pub name: ElementName,
    pub attributes: Vec<(Attribute, AttributeSpans)>,
    /// Whether it is a MathML element whose content is HTML.
    holds_html: bool,
}

pub enum DomContent {
    Element(Element),
    Text(StrTendril),
    /// The document itself, or a comment.
    Other,
}

pub struct DomNode {
    pub content: DomContent,
    /// An element's span runs from its start tag to its end tag, if it has one.
    pub span: Range<u32>,
    /// How many ancestors it had when it was last attached.
    pub depth: u32,
    pub parent: Option<Id>,
    pub first_child: Option<Id>,
    last_child: Option<Id>,
    previous: Option<Id>,
    pub next: Option<Id>,
}

#[derive(Default)]
pub struct Dom {
    nodes: Vec<DomNode>,
}

impl Dom {
    pub fn node(&self, id: Id) -> &DomNode {
        &self.nodes[id as usize]
    }

    pub fn node_mut(&mut self, id: Id) -> &mut DomNode {
        &mut self.nodes[id as usize]
    }

    pub fn name(&self, id: Id) -> Option<&ElementName> {
        let DomContent::Element(element) = &self.node(id).content else { return None };
        Some(&element.name)
    }

    fn add(&mut self, content: DomContent, span: Range<u32>) -> Id {
        self.nodes.push(DomNode {
            content,
            span,
            depth: 0,
            parent: None,
            first_child: None,
            last_child: None,
            previous: None,
            next: None,
        });
        self.nodes.len() as Id - 1
    }

    /// Makes two children of `parent` neighbours. `None` stands for the end of the list.
    fn link(&mut self, parent: Id, previous: Option<Id>, next: Option<Id>) {
        match previous {
            Some(previous) => self.node_mut(previous).next = next,
            None => self.node_mut(parent).first_child = next,
        }
        match next {
            Some(next) => self.node_mut(next).previous = previous,
            None => self.node_mut(parent).last_child = previous,
        }
    }

    fn detach(&mut self, id: Id) {
        if let Some(parent) = self.node_mut(id).parent.take() {
            self.link(parent, self.node(id).previous, self.node(id).next);
        }
    }

    /// Puts a node before `next` among the children of `parent`, or last.
    fn attach(&mut self, id: Id, parent: Id, next: Option<Id>) {
        self.detach(id);
        let previous = next.map_or(self.node(parent).last_child, |next| self.node(next).previous);
        self.link(parent, previous, Some(id));
        self.link(parent, Some(id), next);
        self.node_mut(id).parent = Some(parent);
        self.node_mut(id).depth = self.node(parent).depth + 1;
    }
}

/// The token that the builder is working on.
#[derive(Default)]
pub struct TokenSource {
    pub span: Range<u32>,
    /// The name of a start tag, and the spans of its attributes.
    pub start_tag: Option<(LocalName, Vec<AttributeSpans>)>,
    /// The span of the last text, which the builder may hold back until the next token.
    pub text: Range<u32>,
}

/// Builds the tree as the builder directs. The builder shares it, so all its parts are cells.
pub struct DomSink {
    pub dom: RefCell<Dom>,
    pub token: RefCell<TokenSource>,
    /// The element whose name the builder last asked for.
    pub last_named: Cell<Option<Id>>,
    /// How often the builder has looked at a node, and about how many bytes its elements stand for.
    pub steps: Cell<u64>,
    pub element_bytes: Cell<u64>,
}

impl DomSink {
    pub fn new() -> Self {
        let mut dom = Dom::default();
        dom.add(DomContent::Other, 0..0);
        Self {
            dom: RefCell::new(dom),
            token: RefCell::default(),
            last_named: Cell::new(None),
            steps: Cell::new(0),
            element_bytes: Cell::new(0),
        }
    }

    pub fn count_steps(&self, steps: u64) {
        self.steps.set(self.steps.get() + steps);
    }

    /// The span of a new element, and its attributes with theirs. An element that the current tag
    /// only implies, or has copied, gets an empty span at the start of that tag.
    fn sourced(
        &self,
        name: &LocalName,
        attributes: Vec<Attribute>,
    ) -> (Range<u32>, Vec<(Attribute, AttributeSpans)>) {
        let token = self.token.borrow();
        if let Some((own_name, spans)) = &token.start_tag
            && own_name.eq_ignore_ascii_case(name)
            && spans.len() == attributes.len()
        {
            return (token.span.clone(), attributes.into_iter().zip(spans.clone()).collect());
        }
        let empty = token.span.start..token.span.start;
        let spans = AttributeSpans { whole: empty.clone(), value: empty.clone() };
        (empty, attributes.into_iter().map(|attribute| (attribute, spans.clone())).collect())
    }

    fn insert(&self, child: NodeOrText<Id>, parent: Id, next: Option<Id>) {
        let mut dom = self.dom.borrow_mut();
        let id = match child {
            NodeOrText::AppendNode(id) => id,
            NodeOrText::AppendText(text) => {
                dom.add(DomContent::Text(text), self.token.borrow().text.clone())
            }
        };
        dom.attach(id, parent, next);
    }

    fn parent_of(&self, id: Id) -> Option<Id> {
        self.dom.borrow().node(id).parent
    }
}

impl TreeSink for DomSink {
    type Handle = Id;
    type Output = Dom;
    type ElemName<'a> = ElementName;

    fn finish(self) -> Dom {
        self.dom.into_inner()
    }

    /// A browser reads on, and the standard says what tree it gets.
    fn parse_error(&self, _: Cow<'static, str>) {}

    fn get_document(&self) -> Id {
        DOCUMENT
    }

    fn elem_name(&self, target: &Id) -> ElementName {
        self.count_steps(1);
        self.last_named.set(Some(*target));
        self.dom.borrow().name(*target).expect("the builder asks only about elements").clone()
    }

    fn create_element(
        &self,
        name: QualName,
        attributes: Vec<Attribute>,
        flags: ElementFlags,
    ) -> Id {
        // A copied element stands for its two tags, and takes memory like a hundred bytes more.
        let bytes: usize =
            attributes.iter().map(|it| it.name.local.len() + it.value.len() + 40).sum();
        self.element_bytes.set(self.element_bytes.get() + bytes as u64 + 100);
        let (span, attributes) = self.sourced(&name.local, attributes);
        let name = ElementName { namespace: name.ns, local: name.local };
        let holds_html = flags.mathml_annotation_xml_integration_point;
        self.dom
            .borrow_mut()
            .add(DomContent::Element(Element { name, attributes, holds_html }), span)
    }

    fn create_comment(&self, _: StrTendril) -> Id {
        self.dom.borrow_mut().add(DomContent::Other, 0..0)
    }

    fn create_pi(&self, _: StrTendril, data: StrTendril) -> Id {
        self.create_comment(data)
    }

    fn append(&self, parent: &Id, child: NodeOrText<Id>) {
        self.insert(child, *parent, None);
    }

    fn append_based_on_parent_node(&self, element: &Id, previous: &Id, child: NodeOrText<Id>) {
        match self.parent_of(*element) {
            Some(parent) => self.insert(child, parent, Some(*element)),
            None => self.insert(child, *previous, None),
        }
    }

    fn append_before_sibling(&self, sibling: &Id, child: NodeOrText<Id>) {
        if let Some(parent) = self.parent_of(*sibling) {
            self.insert(child, parent, Some(*sibling));
        }
    }

    fn append_doctype_to_document(&self, _: StrTendril, _: StrTendril, _: StrTendril) {}

    /// A template's content is searched as its children.
    fn get_template_contents(&self, target: &Id) -> Id {
        *target
    }

    fn allow_declarative_shadow_roots(&self, _: &Id) -> bool {
        false
    }

    fn same_node(&self, a: &Id, b: &Id) -> bool {
        self.count_steps(1);
        a == b
    }

    fn set_quirks_mode(&self, _: QuirksMode) {}

    fn add_attrs_if_missing(&self, target: &Id, attributes: Vec<Attribute>) {
        let mut dom = self.dom.borrow_mut();
        let DomContent::Element(element) = &mut dom.node_mut(*target).content else { return };
        self.count_steps(10 * element.attributes.len() as u64);
        let present: FxHashSet<_> = element.attributes.iter().map(|it| it.0.name.clone()).collect();
        let (_, added) = self.sourced(&element.name.local, attributes);
        element.attributes.extend(added.into_iter().filter(|it| !present.contains(&it.0.name)));
    }

    fn remove_from_parent(&self, target: &Id) {
        self.dom.borrow_mut().detach(*target);
    }

    fn reparent_children(&self, node: &Id, new_parent: &Id) {
        let mut dom = self.dom.borrow_mut();
        while let Some(child) = dom.node(*node).first_child {
            self.count_steps(1);
            dom.attach(child, *new_parent, None);
        }
    }

    fn is_mathml_annotation_xml_integration_point(&self, id: &Id) -> bool {
        matches!(&self.dom.borrow().node(*id).content, DomContent::Element(it) if it.holds_html)
    }
}

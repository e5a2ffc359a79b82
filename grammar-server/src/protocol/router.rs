//! Hands a request to the function that answers its method.

use lsp_server::{ErrorCode, ResponseError};
use lsp_types::request::Request;
use serde_json::Value;

/// What a request gets.
pub type Answer<T> = Result<T, ResponseError>;

pub(super) fn failure(code: ErrorCode, message: impl Into<String>) -> ResponseError {
    ResponseError { code: code as i32, message: message.into(), data: None }
}

/// The answer to a request that is well formed, but cannot be met. Editors show its `reason`.
pub fn refusal(reason: impl Into<String>) -> ResponseError {
    failure(ErrorCode::RequestFailed, reason)
}

/// A request, and its answer once some function has given one.
pub struct Router {
    method: String,
    parameters: Value,
    answer: Option<Answer<Value>>,
}

impl Router {
    pub(super) fn new(method: String, parameters: Value) -> Router {
        Router { method, parameters, answer: None }
    }

    /// Answers the request with `answer`, if it is an `R`.
    pub fn on<R: Request>(&mut self, answer: impl FnOnce(R::Params) -> Answer<R::Result>) -> &mut Router {
        if self.method == R::METHOD {
            let parameters = serde_json::from_value(self.parameters.take())
                .map_err(|error| failure(ErrorCode::InvalidParams, format!("`{}` is malformed: {error}", R::METHOD)));
            let to_json = |result| serde_json::to_value(result).expect("the protocol's types are JSON");
            self.answer = Some(parameters.and_then(answer).map(to_json));
        }
        self
    }

    pub(super) fn finish(self) -> Answer<Value> {
        let unknown = || Err(failure(ErrorCode::MethodNotFound, format!("this server has no `{}`", self.method)));
        self.answer.unwrap_or_else(unknown)
    }
}
